from fractions import Fraction

import pytest
import z3

from benchmarks.families import alarms
from spoqpn_ref import InputError, LimitError, Policy, build, bundle, enforce, load, verify
from spoqpn_ref.enforcement import solver
from tests.support import CASES, audited, choice, net, step


def masks(**programs):
    return {"masks": {name: {"do": program, "tunable": True} for name, program in programs.items()}}


def test_the_repeater_needs_reject_disabled_and_a_mask():
    repair = audited(enforce(load(CASES / "enforce-repeater.toml")))
    first, second = repair.rounds
    assert (first.violation.observation.events, first.hitting_sets) == (("req", "fail"), (("reject",), ("purify",)))
    assert (second.hitting_sets, str(second.violation.leakage)) == (None, "1/2")
    assert (repair.policy, repair.cost) == (Policy(("reject",), (("depolarize", Fraction(9, 10)),)), Fraction(14, 5))
    assert verify(repair.before.model, policy=repair.policy).to_json() == repair.closed_loop.to_json()


def test_the_script_runs_again_with_the_answers_that_it_states():
    (first,) = enforce(load(CASES / "enforce-hitting-set.toml")).rounds
    context = z3.Context()
    assert z3.Z3_eval_smtlib2_string(context.ref(), first.smtlib).split() == ["sat", "sat", "unsat"]


@pytest.mark.parametrize(
    ("hidden", "program", "epsilon", "strength"),
    [
        ("X q", "MIX(1/2) q", "2/3", "0.666667"),  # the scaling law
        ("X q", "X q", "1/10", "0.45"),  # least at 1/2, and useless at 1
        ("X q", "X q", 0, "0.5"),
        ("H q", "DEPOLARIZE1(3/4) q", "1/10", "0.858579"),
        ("H q", "Z_ERROR(1/2) q", "0.6", "0.336676"),  # L = √(1 + (1 - p)²)/2
        ("H q", "M q", "1/2", "1"),
    ],
)
def test_a_tunable_mask_gets_the_least_strength(hidden, program, epsilon, strength):
    repair = audited(enforce(choice(hidden, enforce=masks(blur=program)), epsilon=epsilon))
    assert repair.policy.masks == (("blur", Fraction(strength)),)


@pytest.mark.parametrize("program", ["MIX {}", "X {}"])
def test_masks_that_only_work_together(program):
    model = choice("X q r", held="q r", enforce=masks(one=program.format("q"), other=program.format("r")))
    assert len(audited(enforce(model)).policy.masks) == 2


def test_a_mask_that_turns_out_needless_is_dropped():
    table = {"masks": {"idle": {"do": "MIX r", "cost": 0}, "blur": {"do": "MIX q"}}}
    repair = audited(enforce(choice("X q", held="q r", enforce=table)))
    assert (len(repair.rounds), repair.policy) == (2, Policy(masks=(("blur", 1),)))


def ways(**table):
    """Three secret ways to `sent`, of which `flip` and `turn` mark the qubit."""
    programs = {"flip": "X q", "turn": "H q", "rest": "", "plain": ""}
    transitions = {name: step("start", "end", program, "sent") for name, program in programs.items()}
    return net("start", "fired(flip, turn, rest)", transitions, qubits=["q"], attacker=["q"], enforce=table)


def test_partial_restrictions_come_in_order_of_cost():
    repair = audited(enforce(ways(controllable={"flip": 3, "turn": 2, "rest": 1}, must_reach=["fired(rest)"])))
    assert [each.update.disable for each in repair.rounds] == [("turn",), ("flip",)]
    assert [str(run) for run in repair.reached] == ["rest"]


def test_a_pair_may_be_admissible_where_neither_half_is():
    # Disabling `a` alone leaves `p` marked and `q` not, and `b` alone the reverse.
    transitions = {
        "a": step("p", do="X m"),
        "b": step("q"),
        "hidden": step("start", do="CX m leak", label="sent"),
        "plain": step("start", label="sent"),
    }
    table = {"controllable": {"a": 1, "b": 1}, "must_reach": ["not (p xor q)"]}
    model = net("p q start", "fired(hidden)", transitions, qubits=["m", "leak"], attacker=["leak"], enforce=table)
    assert [each.update.disable for each in audited(enforce(model)).rounds] == [("a", "b")]


def test_a_dead_end_is_taken_back():
    # Cutting `gate` is cheapest, and strands the secret run with its mark on the qubit.
    transitions = {
        "hide": step("start", "ready", "X q", "x"),
        "gate": step("ready", "open"),
        "ring": step("open", label="alarm"),
        "idle": step("start", "other", label="x"),
    }
    table = {"controllable": {"gate": 1, "ring": 2}}
    model = net("start", "ready or fired(ring)", transitions, qubits=["q"], attacker=["q"], enforce=table)
    assert [each.update.disable for each in audited(enforce(model)).rounds] == [("ring",)]


def test_forty_controllable_transitions():
    model = build(alarms(10).model)
    repair = audited(enforce(model))
    assert (len(model.architecture.controllable), len(repair.rounds), len(repair.policy.disable)) == (40, 11, 20)


def test_says_which_requirement_stands_in_the_way():
    repair = enforce(load(CASES / "enforce-impossible.toml"))
    assert repair.reason == (
        '"req; fail" could not be repaired: every candidate breaks must_reach "fired(purify) and finish". '
        "No policy exists"
    )
    assert repair.to_json()["found"] is False
    with pytest.raises(InputError, match="nothing to certify"):
        bundle(repair)


def test_does_not_deny_a_policy_that_it_has_missed():
    # Disabling `slip` settles the public run, but `slip` is in no secret run, so it is no candidate.
    transitions = {
        "hide": step("start", "bad", label="x"),
        "go": step("start", "wait", label="x"),
        "slip": step("wait", "wait", weight="1/2"),
    }
    model = net("start", "bad", transitions, enforce={"controllable": {"slip": 1}})
    assert verify(model, policy={"disable": ["slip"]}).opaque
    assert enforce(model).reason.endswith(
        "has no controllable transition, and no mask helps where no public run exists"
    )


def test_a_requirement_that_never_held():
    reason = enforce(choice("", enforce={"must_observe": ["sent; sent"]})).reason
    assert reason.startswith('must_observe "sent^2" fails') and reason.endswith("No policy exists")


def test_a_mask_that_cannot_help():
    reason = enforce(choice("X q", enforce=masks(dephase="M q"))).reason
    assert reason.endswith("no controllable transition is in its secret runs, and no mask is left that could help")


def test_rounds_are_bounded():
    model = load(CASES / "enforce-repeater.toml")
    assert enforce(model, max_rounds=2).found
    assert "--max-rounds" in enforce(model, max_rounds=1).reason


def test_too_many_hitting_sets(monkeypatch):
    monkeypatch.setattr(solver, "MAX_HITTING_SETS", 1)
    with pytest.raises(LimitError, match="more than 1 minimal hitting sets"):
        enforce(load(CASES / "enforce-hitting-set.toml"))
