"""`--formal` on the command line."""

import json

import pytest

import spoqpn_audit
from spoqpn_ref import examples


@pytest.mark.parametrize(("command", "status"), [("verify", 1), ("enforce", 0)])
def test_the_bundle_has_the_kernels_evidence_beside_its_zx_proofs(run, folder, command, status):
    done = run(command, "repeater.toml", "--formal", "--emit-cert", "--zx-terms", 1)
    assert done.status == status
    assert "Wrote bundle.json, with the kernel's evidence and ZX proofs of 1 term" in done.out
    assert "spoqpn-audit bundle.json --formal" in done.out
    spoqpn_audit.audit((folder / "bundle.json").read_bytes(), formal=True)


def test_each_point_of_a_sweep_has_it(run, folder):
    (folder / "attack.toml").write_text(examples.text("best-attack"), encoding="utf-8")
    run("sweep", "attack.toml", "--set", "D=0.1,0.2", "--formal", "--emit-cert", "points")
    bundles = [json.loads(path.read_bytes()) for path in (folder / "points").glob("*.json")]
    assert ["kernel" in bundle["evidence"] for bundle in bundles] == [True, True]


@pytest.mark.parametrize(
    ("options", "message"), [([], "it needs --emit-cert"), (["--robust", "--emit-cert"], "does not cover --robust")]
)
def test_a_refusal_writes_nothing(run, folder, options, message):
    done = run("verify", "repeater.toml", "--formal", *options)
    assert (done.status, done.out) == (2, "")
    assert message in done.err
    assert not (folder / "bundle.json").exists()
