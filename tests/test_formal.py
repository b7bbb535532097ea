"""The evidence that `--formal` adds is accepted by the kernel, and what the kernel does not cover is refused."""

from fractions import Fraction

import pytest

import spoqpn_audit
from spoqpn_ref import InputError, LimitError, bundle, enforce, examples, json_text, loads, verify
from spoqpn_ref.formal import evidence, graph, search, trees
from tests.support import choice, net, step

ONE_QUBIT = {"qubits": ["q"], "bits": ["m"], "attacker": ["q"]}


def machine_checked(answer):
    """The nodes of the kernel's graph, once the auditor has accepted the bundle with its kernel."""
    made = bundle(answer, zx=False, formal=True)
    spoqpn_audit.audit(json_text.dumps(made), formal=True)
    assert made["format"] == 3
    return made["evidence"]["kernel"][0][2]


def roles(nodes):
    return [node[-1] for node in nodes]


def retry(prepare, do, **more):
    """Repeats a program silently until it sets m."""
    transitions = {
        "again": step("wait", "wait", do, **{"if": "not m"} | more),
        "send": step("wait", "end", label="sent", **{"if": "m"}),
    }
    return net("wait", "fired(again)", transitions, prepare=prepare, **ONE_QUBIT)


@pytest.mark.parametrize("engine", ["states", "paulis"])
def test_the_evidence_is_the_same_whichever_engine_answered(engine):
    model = loads(examples.text("repeater"))
    assert machine_checked(verify(model, engine=engine)) == machine_checked(verify(model))


def test_the_closed_loop_of_a_repair_is_checked_with_its_masks():
    repair = enforce(loads(examples.text("repeater")))
    assert repair.policy.masks == (("depolarize", Fraction(9, 10)),)
    machine_checked(repair)


def test_a_loop_that_is_stuck_on_a_part_of_the_state():
    result = verify(retry("H q", "M q -> m"))
    assert result.observations[0].secret.weight == Fraction(1, 2)
    machine_checked(result)


def test_a_loop_that_converges_only_with_its_signs():
    machine_checked(verify(retry("H q", "T q; COIN(0.1) -> m")))


def test_a_heavy_loop_that_cannot_happen_is_left_out():
    machine_checked(verify(retry("X q; M q -> m", "M q -> m", weight=2)))


def test_a_loop_behind_which_nothing_counts_needs_no_sum():
    transitions = {
        "send": step("start", "end", "H q", "sent"),
        "stray": step("start", "lost"),
        "spin": step("lost", "lost", "COIN -> m; H q if m", weight=3),
    }
    machine_checked(verify(net("start", "end", transitions, **ONE_QUBIT)))


def test_observations_that_only_the_state_ends_are_found_in_waves(monkeypatch):
    monkeypatch.setattr(search, "_FIRST_WAVE", 2)
    count = step("on", "on", "CX q r; X q; M r -> m", "tick", **{"if": "not m"})
    result = verify(net("on", "m", {"count": count}, **ONE_QUBIT | {"qubits": ["q", "r"]}))
    assert len(result.observations) == 3
    assert len(machine_checked(result)) == 4


def test_a_reset_leaves_nothing_to_ask_of_its_qubit():
    made = bundle(verify(retry("", "H q; M q -> m; R q")), zx=False, formal=True)
    spoqpn_audit.audit(json_text.dumps(made), formal=True)
    _, _, nodes, quantities, *_ = made["evidence"]["kernel"][0]
    assert len(quantities) == len(nodes)


def test_a_silence_that_is_invertible_but_not_dominant_has_a_root():
    # Its eigenvalues are 1/10 and 1, about an axis that is no Pauli.
    do = "R_Y(pi/4) q; M q -> a; COIN(0.1) -> m; SET m or a -> m"
    transitions = {"look": step("start", "end", do, [{"if": "not m", "emit": "seen"}])}
    model = net("start", "a", transitions, prepare="H q", **ONE_QUBIT | {"bits": ["a", "m"]})
    assert any(role[0] == "Unsettled" and role[2] for role in roles(machine_checked(verify(model))))


def test_a_silence_that_depends_on_the_state_is_refused_by_name():
    transitions = {"look": step("start", "end", "M q -> m", [{"if": "m", "emit": "seen"}])}
    result = verify(net("start", "m", transitions, prepare="H q", **ONE_QUBIT))
    with pytest.raises(InputError, match="transition look is silent in some states and not in others"):
        bundle(result, formal=True)


@pytest.mark.parametrize(
    ("question", "option"),
    [({"classical": True}, "--classical"), ({"robust": True}, "--robust"), ({"depth": "all"}, "--depth all")],
)
def test_a_question_that_the_theorem_does_not_cover_is_refused_by_name(question, option):
    with pytest.raises(InputError, match=f"the kernel does not cover {option}"):
        bundle(verify(choice("X q"), **question), formal=True)


@pytest.mark.parametrize(
    ("module", "limit", "message"),
    [
        (graph, "MAX_FORMAL_NODES", "more than 3 nodes"),
        (trees, "MAX_FORMAL_BRANCHES", "transition hidden writes its bits in more than 3 ways"),
        (evidence, "MAX_FORMAL_TERMS", "more than 3 Pauli terms"),
    ],
)
def test_past_a_limit_there_is_no_bundle(monkeypatch, module, limit, message):
    result = verify(choice("H q; M q -> a; COIN -> b", bits=["a", "b"]))
    monkeypatch.setattr(module, limit, 3)
    with pytest.raises(LimitError, match=message):
        bundle(result, formal=True)
