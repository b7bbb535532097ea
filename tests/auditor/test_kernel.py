"""When the auditor runs the kernel, what it says about that, and the Coq file that it writes."""

import json
import random
from functools import cache

import pytest

import spoqpn_ref
from spoqpn_audit import Limit, Rejected, audit
from spoqpn_audit.cli import main
from tests.auditor.support import REPAIRABLE, ROTATE, assert_rejected, honest


@cache
def written(text, command="verify", **options):
    answer = getattr(spoqpn_ref, command)(spoqpn_ref.loads(text), **options)
    return json.dumps(spoqpn_ref.bundle(answer, zx=False, formal=True))


def formal(*arguments, **options):
    return json.loads(written(*arguments, **options))


@pytest.fixture
def command(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def call(bundle, *options):
        (tmp_path / "bundle.json").write_text(json.dumps(bundle))
        return main(["bundle.json", *options]), "".join(capsys.readouterr())

    return call


def test_an_acceptance_says_which_claims_are_machine_checked(command):
    status, report = command(formal(REPAIRABLE, "enforce"), "--formal")
    assert status == 0
    assert "machine-checked, of the closed loop: the observations, weights and posteriors, leakages, verdicts" in report
    assert "not by the kernel: witnesses, that the policy is admissible, its cost, its rounds" in report
    assert "the overall figures" in audit(written(ROTATE, overall=True)).machine_checked["proved"]
    assert audit(json.dumps(honest(ROTATE))).machine_checked is None


@pytest.mark.parametrize("options", [["--formal"], ["--coq", "Claims.v"]])
def test_a_bundle_without_the_evidence_can_be_refused(command, tmp_path, options):
    without = formal(ROTATE)
    without["evidence"]["kernel"] = None
    for bundle in honest(ROTATE), without:
        status, report = command(bundle, *options)
        assert (status, "rejected: kernel fails at evidence" in report) == (1, True)
    assert not (tmp_path / "Claims.v").exists()


@pytest.mark.parametrize("change", [{"classical": True}, {"depth": "all", "observations": None}])
def test_the_evidence_is_refused_with_a_question_that_the_kernel_does_not_cover(change):
    bundle = formal(ROTATE)
    bundle["question"] |= change
    assert_rejected(bundle, "kernel", "covers neither")


@pytest.mark.parametrize("engine", ["states", "paulis"])
@pytest.mark.parametrize(
    "forge",
    [
        lambda claims, row: claims.update(opaque=True),
        lambda claims, row: claims.update(structurally_opaque=False),
        lambda claims, row: claims["leakage"].update(upper="7/10", lower="0"),
        lambda claims, row: claims["observations"].clear(),
        lambda claims, row: claims["observations"].append(row),
        lambda claims, row: row.update(events=["other"]),
        lambda claims, row: row.update(opaque=True),
        lambda claims, row: row.update(secret=None),
        lambda claims, row: row.update(secret=row["public"], public=row["secret"]),
        lambda claims, row: row["secret"].update(weight="2"),
        lambda claims, row: row["leakage"].update(lower="71/100", upper="1"),
        lambda claims, row: claims["overall"].update(guess=claims["overall"]["prior"]),
        lambda claims, row: claims["overall"].update(prior=claims["overall"]["guess"]),
        lambda claims, row: claims["overall"].update(leakage=claims["overall"]["guess"]),
    ],
)
def test_the_kernel_is_the_first_to_refuse_a_false_claim(engine, forge):
    bundle = formal(ROTATE, engine=engine, overall=True)
    forge(bundle["claims"], bundle["claims"]["observations"][0])
    assert_rejected(bundle, "kernel", "")


def test_a_stabilizer_without_a_sign_does_not_reach_the_kernel():
    bundle = formal(ROTATE, engine="states")
    term = bundle["claims"]["observations"][0]["public"]["state"][0]
    term["stabilizers"] = ["?" + text[1:] for text in term["stabilizers"]]
    assert_rejected(bundle, "kernel", "has no sign")


@pytest.mark.parametrize(
    ("old", "new", "where"),
    [
        ('"H q"', '"X q; H q"', "evidence.kernel, quantities"),
        ('"H q"', '"H q; S q"', "evidence.kernel, quantities"),
        ('to = ["chosen"] }', 'to = ["chosen"], weight = 2 }', "evidence.kernel, quantities"),
        ('to = ["chosen"] }', 'to = ["start"] }', "evidence.kernel, node 1"),
        ("fired(rotate)", "not fired(rotate)", "claims"),
    ],
)
def test_the_evidence_for_one_model_proves_nothing_of_another(old, new, where):
    bundle = formal(ROTATE)
    bundle["model"]["text"] = ROTATE.replace(old, new)
    with pytest.raises(Rejected) as caught:
        audit(json.dumps(bundle))
    assert (caught.value.obligation, caught.value.where) == ("kernel", where)


def slots(value):
    """Each list within a value, with each of its positions."""
    for i, item in enumerate(value if type(value) is list else ()):
        yield value, i
        yield from slots(item)


def test_damaged_evidence_never_crashes_the_audit():
    generator, refusals = random.Random(0), 0
    for _ in range(150):
        bundle = formal(ROTATE)
        holder, i = generator.choice(list(slots(bundle["evidence"]["kernel"])))
        holder[i] = generator.choice([0, 1, 7, -1, 10**30, "0x" + "f" * 200, "sent", None, True, [], [[]], {}, 0.5])
        try:
            audit(json.dumps(bundle))
        except Rejected as error:
            assert error.obligation == "kernel"
            refusals += 1
        except Limit:
            pass
    assert refusals > 100


def test_the_coq_file_has_the_model_and_the_claims_by_name(command, tmp_path):
    assert command(formal(ROTATE), "--coq", "Claims.v")[0] == 0
    text = " ".join((tmp_path / "Claims.v").read_text().split())
    assert "transitions: 0=rotate, 1=leave, 2=send" in text
    assert "{| from := [0]; to := [1]; guard := Number 1%Z; effect := [(Number 1%Z, [Gate [] GateH 0])];" in text
    assert "opaque := false; structurally_opaque := true |}" in text
    assert "Theorem claims_are_true : truthful the_model the_question the_claims." in text


def test_the_coq_file_overwrites_no_bundle(command):
    with pytest.raises(SystemExit, match="2"):
        command(formal(ROTATE), "--coq", "bundle.json")
    status, report = command(formal(ROTATE), "--coq", "missing/Claims.v")
    assert (status, "missing/Claims.v: No such file" in report) == (2, True)
