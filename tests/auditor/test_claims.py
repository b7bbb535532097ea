"""Every field of the question and of the claims is checked."""

import json
from fractions import Fraction

import pytest

from spoqpn_audit import audit
from tests.auditor.support import REPAIRABLE, ROTATE, assert_rejected, changed, exactly, honest, net

ROW = "claims.observations.0"
SENT = {"events": ["sent"], "order": []}
NO_PROOF = {"alpha": None, "spectrum": None}
TWO_WAYS = net(
    {"x": ("a", "b", {"label": "x"}), "y": ("a", "c", {"label": "y"}), "z": ("c", "d", {"do": "M q"})},
    qubits=["q"],
    attacker=["q"],
)


def test_an_acceptance_states_the_question_and_the_verdict():
    acceptance = audit(json.dumps(honest(ROTATE, robust=True, epsilon="3/4")))
    assert acceptance.question["observations"] == [SENT]
    assert acceptance.verdict["opaque"]
    assert {"robust", "reduction", "witness"} <= set(acceptance.obligations)
    assert "rounds" not in acceptance.obligations
    assert acceptance.departures == ["epsilon"]


@pytest.mark.parametrize(
    ("path", "value", "obligation", "reason"),
    [
        ("question.epsilon", "2", "question", "between 0 and 1"),
        ("question.epsilon", "1/2", "verdict", "not the question's"),
        ("question.depth", 3, "question", "also a depth"),
        ("question.observations", [], "question", "none"),
        ("question.observations", [SENT, SENT], "question", "isomorphic"),
        ("question.observations", [SENT, {"events": [], "order": []}], "observations", "not the question's"),
        ("question.observations.0.events", ["tau"], "question", "valid label"),
        ("question.observations.0.events", ["s\u0435nt"], "question", r"no transition spells 's\u0435nt'"),
        ("question.observations.0.order", [[0, 1]], "question", "ascending"),
        ("question.observations.0", {"events": ["a"] * 3, "order": [[0, 1], [0, 2], [1, 2]]}, "question", "covering"),
        ("question.stop_before", ["nobody"], "question", "transitions of the model"),
        ("question.stop_before", ["rotate"], "enabled", "not enabled"),
        ("question.policy", {"disable": ["rotate"], "masks": {}}, "policy", "not controllable"),
        ("question.policy", {"disable": [], "masks": {"blur": "1"}}, "policy", "no mask"),
        ("model.text", ROTATE.replace("H q", "X q"), "sides", "state is not the sum"),
        ("evidence.observations", [], "observations", "an entry for each"),
        ("evidence.observations.0.alpha", "1", "leakage", "alpha"),
        ("evidence.observations.0.spectrum", {"scale": "1", "blocks": []}, "leakage", "exactly where"),
        ("claims.opaque", True, "verdict", "from the observations"),
        ("claims.structurally_opaque", False, "verdict", "does not follow"),
        ("claims.leakage", exactly("0"), "leakage", "not the largest"),
        (f"{ROW}.opaque", True, "verdict", "its verdict"),
        (f"{ROW}.secret", None, "sides", "null must mean"),
        (f"{ROW}.secret.weight", "2", "sides", "weight is not the sum"),
        (f"{ROW}.secret.state.0.weight", "1/2", "sides", "state is not the sum"),
        (f"{ROW}.secret.state.0.stabilizers", ["-X"], "sides", "state is not the sum"),
        (f"{ROW}.secret.state.0.stabilizers", ["+X", "+Z"], "sides", "state is not the sum"),
        (f"{ROW}.secret.state.0.stabilizers", ["+X", "-X"], "sides", "independent"),
        (f"{ROW}.secret.state.0.stabilizers", ["+XI"], "sides", "a letter for each"),
        (f"{ROW}.secret.state.0.stabilizers", ["iX"], "sides", "a letter for each"),
        (f"{ROW}.secret.state", [{"weight": "1", "stabilizers": ["+X"]}] * 2, "sides", "twice"),
        (f"{ROW}.secret.witness", "leave; send", "witness", "other side"),
        (f"{ROW}.secret.witness", "rotate", "witness", "another observation"),
        (f"{ROW}.secret.witness", "send; rotate", "witness", "not an enabled"),
        (f"{ROW}.secret.witness", "rotate(0); send", "witness", "too many"),
        (f"{ROW}.secret.witness", "(); rotate; send", "witness", "expected a transition"),
        (f"{ROW}.public.witness", "", "witness", "silent step"),
        (f"{ROW}.leakage", exactly("7/10"), "leakage", "enclose"),
        (f"{ROW}.leakage", {"lower": "7/10", "upper": "3/4"}, "leakage", "1e-15"),
        (f"{ROW}.robust", exactly("1"), "robust", "enclose"),
        (f"{ROW}.robust", {"lower": "0", "upper": "1"}, "robust", "1e-15"),
    ],
)
def test_a_changed_field(path, value, obligation, reason):
    assert_rejected(changed(honest(ROTATE, robust=True), path, value), obligation, reason)


def test_a_classical_question_is_not_robust_and_has_no_alpha():
    assert_rejected(changed(honest(ROTATE, classical=True), "question.robust", True), "question", "classical")
    assert_rejected(
        changed(honest(ROTATE, classical=True), "evidence.observations.0.alpha", "1"), "leakage", "classical"
    )


def test_bounds_must_decide_the_verdict():
    bundle = honest(ROTATE)
    middle = str(sum(map(Fraction, bundle["claims"]["leakage"].values())) / 2)
    bundle["claims"]["epsilon"] = bundle["question"]["epsilon"] = middle
    assert_rejected(bundle, "verdict", "do not decide")


def test_a_rational_leakage_is_exact():
    bundle = honest(ROTATE.replace("H q", "MIX q"))
    nearly = {"lower": "1/2", "upper": str(Fraction(1, 2) + Fraction(1, 10**20))}
    assert_rejected(changed(bundle, f"{ROW}.leakage", nearly), "leakage", "exact value")


def test_the_largest_leakage_must_be_known_to_be_irrational():
    just_below = "0.70710678118654752440"
    transitions = {
        "rotate": ("a", "b", {"do": "H q", "label": "x"}),
        "flip": ("a", "b", {"do": f"X_ERROR({just_below}) q", "label": "y"}),
        "x": ("a", "", {"label": "x"}),
        "y": ("a", "", {"label": "y"}),
    }
    bundle = honest(net(transitions, secret="b", qubits=["q"], attacker=["q"]))
    bound = next(row["leakage"] for row in bundle["claims"]["observations"] if row["events"] == ["x"])
    bound["lower"] = str(Fraction(just_below) - Fraction(1, 10**20))
    bundle["claims"]["leakage"] = {"lower": str(Fraction(just_below)), "upper": bound["upper"]}
    assert_rejected(bundle, "leakage", "leave open")


@pytest.mark.parametrize(("witness", "reason"), [("y; z(1)", "impossible"), ("y; z", "missing"), ("x", "scope")])
def test_a_witness_that_cannot_happen(witness, reason):
    assert_rejected(changed(honest(TWO_WAYS, observations=["y"]), f"{ROW}.public.witness", witness), "witness", reason)


def test_an_observation_is_neither_left_out_nor_split_nor_invented():
    absent = {**SENT, "opaque": True, "leakage": exactly("0"), "secret": None, "public": None}
    rows = honest(TWO_WAYS)["claims"]["observations"]
    for claimed, reason in [
        (rows[1:], "not claimed"),
        (rows + rows[:1], "isomorphic"),
        ([*rows, absent], "cannot happen"),
    ]:
        bundle = changed(honest(TWO_WAYS), "claims.observations", claimed)
        assert_rejected(changed(bundle, "evidence.observations", [NO_PROOF] * len(claimed)), "observations", reason)


def test_a_question_that_nothing_answers_is_no_pass():
    bundle = honest(REPAIRABLE, observations=["fail"], policy={"disable": ["reject"]})
    bundle["question"] |= {"policy": None, "stop_before": ["reject"]}
    assert_rejected(bundle, "question", "none of them can happen")


def test_numbers_beyond_pythons_limit_on_digits():
    steps = {f"t{i}": ("abcdef"[i], "abcdef"[i + 1], {"weight": "1e-999"}) for i in range(5)}
    bundle = honest(net(steps))
    assert bundle["claims"]["observations"][0]["public"]["weight"] == "1/1" + "0" * 4995
    assert_rejected(changed(bundle, f"{ROW}.public.weight", "1/1" + "0" * 4994 + "1"), "sides", "weight")


def test_a_long_chain_needs_no_recursion():
    bundle = honest(net({"tick": ("a", "a", {"label": "t"})}), observations=["t^2000"])
    assert len(bundle["evidence"]["graph"]["nodes"]) > 2000
