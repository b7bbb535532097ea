"""Each kind of claim that the theorem covers, made false: by itself, or by a change of the model or the question."""

from fractions import Fraction

import pytest

from proofs_tests.kernel.support import exactly, figures, formal, honest, refusal
from spoqpn_ref import Policy, enforce
from tests.support import choice, net, step

HAIR = Fraction(1, 10**12)
MASKS = {"controllable": {"hidden": 9}, "masks": {"blur": {"do": "MIX q", "tunable": True}}}
# The attacker holds |0> or |+> by the first bit of the key, and the second bit itself.
KEYED = net(
    "start",
    "j",
    {"send": step("start", "end", "COIN(1/3) -> j k; H q if j", "sent")},
    qubits=["q"],
    bits=["j", "k"],
    attacker=["q", "k"],
    verify={"overall": True, "identify": ["j", "k"], "probabilities": {"both": {"of": "j and k", "given": "j or k"}}},
)
RACE = net(
    "left right",
    "fired(hidden)",
    {
        "hidden": step("left", "sent", "X_ERROR(1/2) q", "a", weight=2),
        "plain": step("left", "sent", "", "a"),
        "other": step("right", "", "", "b"),
        "wipe": step("sent", "", "R q", "c"),
    },
    qubits=["q"],
    attacker=["q"],
    enforce=MASKS,
)


@pytest.mark.parametrize("shift", [HAIR, -HAIR], ids=["above", "below"])
@pytest.mark.parametrize(
    "path",
    [
        ("leakage",),
        ("observations", 0, "leakage"),
        *(("overall", name) for name in ("leakage", "guess", "prior")),
        ("probabilities", "both"),
        *(("identify", name) for name in ("guess", "prior")),
    ],
    ids=str,
)
def test_bounds_that_just_miss_their_figure(path, shift):
    bounds = (bundle := honest(KEYED))["claims"]
    for key in path:
        bounds = bounds[key]
    bounds |= exactly(str(Fraction(bounds["upper" if shift > 0 else "lower"]) + shift))
    assert refusal(bundle) == "claims"


@pytest.mark.parametrize(
    ("program", "engine", "lie"),
    [
        ("H q; S q", "states", {"state": [{"weight": "1", "stabilizers": ["-Y"]}]}),
        ("H q; S q", "states", {"state": [{"weight": "1", "stabilizers": []}]}),
        ("X_ERROR(1/3) q", "states", {"state": [{"weight": "1/2", "stabilizers": [s]} for s in ("+Z", "-Z")]}),
        ("H q; T q", "paulis", {"paulis": {"I": "1", "X": "1/2*sqrt(2)", "Y": "-1/2*sqrt(2)"}}),
        ("H q; T q", "paulis", {"paulis": {"I": "1", "X": "1/2*sqrt(2)", "Y": "1/2*sqrt(3)"}}),
        ("H q; T q", "paulis", {"paulis": {"I": "1", "X": "1/2*sqrt(2)"}}),
        ("AMPLITUDE_DAMP(1/2) q", "paulis", {"paulis": {"I": "1", "Z": "1", "X": str(HAIR)}}),
        ("AMPLITUDE_DAMP(1/2) q", "paulis", {"weight": str(1 - HAIR)}),
    ],
)
def test_a_false_side(program, engine, lie):
    bundle = honest(choice(program), engine=engine)
    bundle["claims"]["observations"][0]["secret"] |= lie
    assert refusal(bundle) == "claims"


@pytest.mark.parametrize("overall", [False, True])
@pytest.mark.parametrize(("epsilon", "opaque"), [(Fraction(1, 3), True), (Fraction(1, 3) - HAIR, False)])
def test_the_wrong_verdict_at_a_tie(epsilon, opaque, overall):
    bundle = honest(choice("X_ERROR(1/3) q"), epsilon=epsilon, overall=overall)
    assert bundle["claims"]["opaque"] is opaque
    bundle["claims"]["opaque"] = not opaque
    assert refusal(bundle) == "claims"


@pytest.mark.parametrize("listed", [None, ["a", "b; a"]])
def test_an_observation_that_cannot_happen_is_claimed_only_if_it_is_listed(listed):
    """It is added to all that can happen, or dropped from a list. Nothing that is said of it is false."""
    bundle = honest(RACE, observations=listed)
    rows, certificates = bundle["claims"]["observations"], figures(bundle)[0]
    if listed:
        assert (rows.pop()["events"], certificates.pop()) == (["b", "a"], [])
    else:
        rows.append(honest(RACE, observations=["a", "b; a"])["claims"]["observations"][-1])
        certificates.append([])
    assert refusal(bundle) == "claims"


@pytest.mark.parametrize(
    ("asked", "answered"),
    [
        ({}, {"depth": 2}),
        ({"depth": 1}, {"depth": 0}),
        ({"depth": 1}, {"depth": 2}),
        ({"observations": ["a", "b"]}, {"observations": ["b"]}),
        ({}, {"stop_before": ["hidden"]}),
        ({}, {"finished": True}),
        ({"finished": True}, {}),
        ({}, {"observer": "log"}),
        ({"observer": "log"}, {}),
        ({"finished": True}, {"scheduler": "random"}),
        ({"scheduler": "random"}, {"finished": True}),
        ({"epsilon": "1/3"}, {"epsilon": "1/2"}),
        ({}, {"policy": Policy(("hidden",))}),
        ({"policy": Policy(("hidden",))}, {}),
        ({}, {"policy": Policy((), (("blur", Fraction(1)),))}),
        ({"probabilities": {"p": "fired(hidden)"}}, {"probabilities": {"p": "not fired(hidden)"}}),
    ],
    ids=str,
)
def test_the_answer_to_another_question(asked, answered):
    """The claims and the evidence agree with each other."""
    true, other = honest(RACE, **asked), honest(RACE, **answered)
    assert true["claims"] != other["claims"]
    assert refusal(other | {"question": true["question"]})


@pytest.mark.parametrize(
    ("program", "other", "more"),
    [
        ("H q; T q", "H q; T_DAG q", {}),
        ("R_X(pi/6) q", "R_X(-pi/6) q", {}),
        ("X q; AMPLITUDE_DAMP(1/4) q", "X q; AMPLITUDE_DAMP(3/4) q", {}),
        ("H q; M q", "H q", {}),
        ("X q; R q", "X q; I q", {}),
        ("COIN -> m; X q if m", "COIN -> m; X q if not m and m", {"bits": ["m"]}),
        ("SET true -> m", "SET false -> m", {"bits": ["m"], "attacker": ["m"]}),
        ("SET n + 2 -> n; X q if n > 1", "SET n + 1 -> n; X q if n > 1", {"counters": {"n": "0..2"}}),
    ],
)
def test_the_answer_for_another_program(program, other, more):
    true, false = honest(choice(program, **more)), honest(choice(other, **more))
    assert true["claims"] != false["claims"]
    assert refusal(false | {"model": true["model"]})


def test_a_repair_whose_mask_is_weaker_than_its_closed_loop_needs():
    bundle = formal(enforce(choice("X q", enforce=MASKS), epsilon="1/10"))
    assert (refusal(bundle), bundle["question"]["policy"]["masks"]) == (None, {"blur": "9/10"})
    for part in "question", "claims":
        bundle[part]["policy"]["masks"]["blur"] = "899999/1000000"
    assert refusal(bundle) == "claims"
