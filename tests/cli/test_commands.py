import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

import spoqpn_audit
import spoqpn_ref
from tests.support import CASES, ROOT


def files(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_json_is_all_that_is_printed_and_is_the_bundles_claim(run, folder):
    done = run("verify", "repeater.toml", "--json", "--emit-cert", "out.json", "--no-zx")
    bundle = json.loads((folder / "out.json").read_text())
    assert (done.status, done.err) == (1, "")
    assert json.loads(done.out) == bundle["claims"]
    assert bundle["claims"]["leakage"] == {"lower": "1/2", "upper": "1/2"}
    assert bundle["evidence"]["zx"] is None


def test_emit_cert_before_the_model(run, folder):
    before = files(folder)
    assert (
        "ZX proofs of 1 term (1 left; see --zx-terms)"
        in run("verify", "--zx-terms=1", "--emit-cert", "repeater.toml").out
    )
    assert files(folder).items() > before.items()
    assert spoqpn_audit.audit(files(folder)["bundle.json"], before["repeater.toml"]).verdict["opaque"] is False


@pytest.mark.parametrize(
    ("options", "status", "observations"),
    [
        (["--epsilon", "0.5"], 0, 1),
        (["--observe", "req; fail", "--observe", "cal"], 1, 2),
        (["--depth", "1"], 1, 3),
        (["--stop-before", "calibrate"], 0, 1),
        (["--classical"], 0, 1),
    ],
)
def test_options_replace_the_files_question(run, options, status, observations):
    done = run("verify", "repeater.toml", "--json", *options)
    assert (done.status, len(json.loads(done.out)["observations"])) == (status, observations)


@pytest.mark.parametrize(
    ("words", "status", "message"),
    [
        ("verify", 2, "name a model file"),
        ("verify --emit-cert", 2, "name a model file"),
        ("verify absent.toml", 2, "absent.toml: no such file"),
        ("verify repeater.toml --epsilon 2", 2, "epsilon"),
        ("verify repeater.toml --depth -1", 2, "must be a whole number"),
        ("verify repeater.toml --depth 1 --observe req", 2, "not allowed with"),
        ("verify repeater.toml --stop-before rest", 2, "did you mean `reset`"),
        ("verify repeater.toml --policy repeater.toml", 2, "repeater.toml"),
        ("verify repeater.toml --emit-cert repeater.toml", 2, "is an input of this command"),
        ("verify repeater.toml --emit-cert other.toml", 2, "holds a model"),
        ("verify --emit-cert other.toml repeater.toml", 2, "holds a model"),
        ("verify repeater.toml --emit-cert .", 2, "is a folder"),
        ("verify repeater.toml --emit-cert absent/bundle.json", 2, "does not exist"),
        ("enforce repeater.toml --emit-cert x.json --out x.json", 2, "the same file name"),
        ("verify repeater.toml --emit-cert --max-nodes 3", 3, "past 3 nodes"),
        ("example repeter", 2, "did you mean `repeater`"),
        ("", 2, "COMMAND"),
    ],
)
def test_refusals_name_the_cause_and_touch_no_file(run, folder, words, status, message):
    (folder / "other.toml").write_text('# Unfinished\nplaces = ["a"', encoding="utf-16")
    before = files(folder)
    done = run(*words.split())
    assert (done.status, done.out) == (status, "")
    assert message in done.err
    assert files(folder) == before


@pytest.mark.parametrize(
    ("fault", "status", "message"),
    [(KeyboardInterrupt, 130, "interrupted"), (MemoryError, 3, "out of memory"), (ValueError, 4, "internal error")],
)
def test_a_fault_while_writing_keeps_the_old_file(run, folder, monkeypatch, fault, status, message):
    def fail(*_):
        raise fault

    (folder / "bundle.json").write_text("old")
    before = files(folder)
    monkeypatch.setattr(Path, "replace", fail)
    done = run("verify", "repeater.toml", "--emit-cert", "--no-zx")
    assert (done.status, files(folder)) == (status, before)
    assert message in done.err


def test_a_bundle_may_replace_an_older_one(run, folder):
    for epsilon in "0", "1":
        run("verify", CASES / "random-1001.json", "--emit-cert", "--no-zx", "--epsilon", epsilon)
        assert json.loads(files(folder)["bundle.json"])["claims"]["epsilon"] == epsilon


def test_a_policy_that_enforce_wrote_is_one_that_verify_reads(run):
    assert run("enforce", "repeater.toml", "--depth", "4", "--out", "policy.json").status == 0
    done = run("verify", "repeater.toml", "--depth", "4", "--policy", "policy.json")
    assert done.status == 0
    assert "disable reject; mask depolarize at strength 9/10" in done.out


@pytest.mark.parametrize("output", [[], ["--json"]])
def test_without_a_policy_nothing_is_written(run, folder, output):
    done = run("enforce", CASES / "enforce-impossible.toml", "--emit-cert", "--out", "policy.json", *output)
    assert (done.status, list(files(folder))) == (1, ["repeater.toml"])
    assert "No policy exists" in done.out
    assert "bundle.json was not written" in done.err


def test_check_does_not_explore(run):
    done = run("check", CASES / "error-endless-loop.toml")
    assert done.status == 0
    assert "2 places (1 marked), 2 transitions (2 silent)" in done.out


def test_examples_are_listed_and_printed(run, folder):
    assert "repeater " in run("example").out
    assert run("example", "repeater").out.encode() == files(folder)["repeater.toml"]


@pytest.mark.parametrize("command", ["verify", "enforce", "check", "example", "import", "report", "zx"])
def test_help(run, command):
    done = run(command, "--help")
    assert done.status == 0
    assert done.out.startswith(f"usage: spoqpn-ref {command}")


def test_both_programs_have_one_version(run):
    assert (
        run("--version").out == f"spoqpn-ref {spoqpn_audit.__version__}\n" == f"spoqpn-ref {spoqpn_ref.__version__}\n"
    )


def test_the_same_input_gives_the_same_bytes(folder):
    for seed in "12":
        command = [sys.executable, "-m", "spoqpn_ref", "enforce", "repeater.toml", "--depth=5", f"--emit-cert={seed}"]
        subprocess.run(command, env=os.environ | {"PYTHONHASHSEED": seed, "PYTHONPATH": str(ROOT)}, check=True)
    assert files(folder)["1"] == files(folder)["2"]


def test_a_small_verification_loads_no_heavy_library(folder):
    script = (
        "import sys, spoqpn_ref.cli as c; c.main(['verify', 'repeater.toml']); print(*sys.modules, file=sys.stderr)"
    )
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stderr.split()
    assert "stim" in loaded
    assert not {"numpy", "pyzx", "z3", "flint", "spoqpn_ref.parametric", "spoqpn_ref.api"}.intersection(loaded)


def test_a_person_gets_the_quicker_engine_and_a_program_its_states(run, folder):
    table = {"places": "a", "marked": "a", "qubits": "q[1..10]", "attacker": "q[1]", "secret": "false"}
    steps = {"t": {"from": "a", "do": "FOR i in 2..10 { CX q[i] q[1] }", "label": "x"}}
    (folder / "noisy.json").write_text(json.dumps(table | {"prepare": "X_ERROR(0.1) q[1..10]", "transitions": steps}))
    assert "engine paulis" in " ".join(run("verify", "noisy.json").out.split())
    assert json.loads(run("verify", "noisy.json", "--json").out)["observations"][0]["public"]["state"]
    assert not json.loads(run("verify", "noisy.json", "--json", "--engine", "fastest").out)["observations"][0][
        "public"
    ]["state"]
