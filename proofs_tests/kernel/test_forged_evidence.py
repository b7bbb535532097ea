"""Evidence that is made to suit a lie. Where a test takes one check out of the kernel, the lie passes without it."""

from dataclasses import replace
from fractions import Fraction
from unittest.mock import patch

import pytest

from proofs_tests.kernel.support import at, exactly, figures, graph, honest, refusal
from spoqpn_audit.kernel import generated
from spoqpn_ref import verify
from spoqpn_ref.formal import search
from spoqpn_ref.formal.evidence import kernel_evidence
from spoqpn_ref.formal.histories import Chronicle
from spoqpn_ref.formal.net import KernelNet
from spoqpn_ref.formal.values import surd
from tests.support import choice, net, step

SEEN = {"qubits": ["q"], "attacker": ["q"]}


def number(value):
    return surd(Fraction(value))


def forged(model, other, fault):
    """The claims of the other model, and the evidence for them that a faulty prover finds in this one."""
    bundle, lie, claims = honest(model), verify(other), honest(other)["claims"]
    assert claims != bundle["claims"]
    with fault:
        evidence = kernel_evidence(replace(lie, model=model), lambda _: None)
    return bundle | {"claims": claims, "evidence": bundle["evidence"] | {"kernel": evidence}}


def assert_stopped_by(check, bundle, where, *, gives=True):
    assert (refusal(bundle) or "accepted").startswith(where)
    with patch.object(generated, check, lambda *_: gives):
        assert refusal(bundle) is None


def test_a_dropped_edge():
    def toss(chance, weight):
        send = step("start", "end", f"COIN({chance}) -> m", "sent", weight=weight)
        return net("start", "m", {"send": send}, bits=["m"])

    def to_the_secret(nodes, _):
        return [edge for node in nodes if node.content.changed for edge in node.incoming]

    bundle = forged(toss("1/4", 1), toss(0, "3/4"), patch.object(search, "_impossible", to_the_secret))
    assert bundle["claims"]["opaque"]
    assert_stopped_by("never_happens", bundle, "nodes")


def fork(first, second, *, weight=1, in_turn=False):
    """Two silent steps, side by side or one after the other, and then `sent`."""
    transitions = {
        "x": step("left", "x_done right" if in_turn else "x_done", first, weight=weight),
        "y": step("right", "y_done", second),
        "join": step("x_done y_done", "end", label="sent"),
    }
    return net("left" if in_turn else "left right", "end", transitions, **SEEN)


def test_a_sleep_set_that_is_too_small_counts_a_configuration_twice():
    bundle = forged(fork("H q", ""), fork("H q", "", weight=2), patch.object(KernelNet, "still_asleep", lambda *_: 0))
    assert_stopped_by("ordered", bundle, "node ")


def test_a_sleep_set_that_is_too_large_loses_an_order():
    race, one_order = fork("H q", "S q"), fork("H q", "S q", in_turn=True)
    bundle = forged(race, one_order, patch.object(KernelNet, "still_asleep", lambda _, asleep, t: asleep))
    assert_stopped_by("ordered", bundle, "node ", gives=False)


def test_a_past_that_forgets_a_cause():
    def two_events(marked, after):
        transitions = {"a": step("left", after, label="a"), "b": step("right", "end", label="b")}
        return net(marked, "end", transitions, verify={"observations": ["a; b", "a || b"]})

    def forgetful(self, history, footprint, *rest, advance=Chronicle.advance):
        return advance(self, history, footprint._replace(awaits=0), *rest)

    fault = patch.object(Chronicle, "advance", forgetful)
    assert_stopped_by("advances", forged(two_events("left", "right"), two_events("left right", ""), fault), "node ")


@pytest.mark.parametrize("role", [["Unsettled", 2, []], ["Unsettled", 0, []], ["Unfinished"], ["Unasked"]], ids=str)
def test_a_role_that_hides_the_secret_side(role):
    transitions = {
        "hidden": step("start", "end", "X q", "sent"),
        "plain": step("start", "end", "", "sent"),
        "leave": step("end", label="left"),
    }
    model = net("start", "fired(hidden)", transitions, **SEEN, verify={"observations": ["sent"]})
    bundle, without = honest(model), honest(model, stop_before=["hidden"])
    bundle["claims"], figures(bundle)[:] = without["claims"], figures(without)
    [secret] = (n for n in graph(bundle, "nodes") if n[at("node", "classical")][at("control", "has_fired")] == [True])
    secret[at("node", "node_role")] = role
    assert refusal(bundle) == "nodes"
    if role == ["Unsettled", 2, []]:
        assert_stopped_by("surely_silent", bundle, "nodes")


def test_amounts_that_understate_the_noise():
    bundle = honest(choice("X_ERROR(1/4) q")) | {"model": honest(choice("X_ERROR(1/3) q"))["model"]}
    assert_stopped_by("solved", bundle, "quantities")


@pytest.mark.parametrize("rounds", [0, 3])
@pytest.mark.parametrize("margin", [0, 1, -1, 10**9])
def test_the_formal_solution_of_loops_that_diverge(margin, rounds):
    """x = 1 + 2x has the solution -1, so after two such loops the weight seems to be 1."""

    def loops(gain, leaving):
        transitions = {
            "spin": step("first", "first", weight=gain),
            "go": step("first", "second"),
            "whirl": step("second", "second", weight=gain),
            "leave": step("second", "third", weight=leaving),
            "send": step("third", "end", label="sent"),
        }
        return net("first", "end", transitions)

    bundle = honest(loops("1/2", "1/4"))
    bundle["model"]["text"] = loops(2, 1).source.text
    bundle["evidence"]["kernel"][at("evidence", "graph")][at("graph_evidence", "rounds")] = rounds
    amount = at("quantity", "amount")
    for quantity in graph(bundle, "quantities"):
        quantity[amount] = number(-1 if quantity[amount] == number(2) else 1)
        quantity[at("quantity", "margin_of")] = [margin, 1]
    assert_stopped_by("settles", bundle, "quantities")


def diagonal(zero, one):
    """A sum of squares with these weights on |0> and |1>. As an effect, (1/2, 1/2) is the identity."""
    return [[number(weight), [[x, number(1), []]]] for x, weight in enumerate((zero, one)) if weight]


def certificate(dual, *answers):
    """Each answer is a side (0 for the secret), its effect, and the dual less its state. All are diagonal."""
    zero, one = map(Fraction, dual)
    given = [[side, diagonal(*effect), diagonal(*slack)] for side, effect, slack in answers]
    return [[number(zero + one), [], [], number(zero - one)], given]


H = Fraction(1, 2)
CERTIFICATES = {  # for the secret state (1/2, 1/2) and the public (1, 0), with the leakage that each would prove
    "honest": ("1/2", certificate((1, H), (0, (0, H), (H, 0)), (1, (H, 0), (0, H)))),
    "a negative slack": ("0", certificate((1, 0), (0, (0, 0), (H, -H)), (1, (H, H), (0, 0)))),
    "a slack that is no difference": ("0", certificate((1, 0), (0, (0, 0), (H, 0)), (1, (H, H), (0, 0)))),
    "a side left out": ("0", certificate((1, 0), (1, (H, H), (0, 0)))),
    "a poor measurement": ("0", certificate((1, H), (0, (0, 0), (H, 0)), (1, (H, H), (0, H)))),
    "a loose dual": ("1", certificate((1 + H, H), (0, (0, H), (1, 0)), (1, (H, 0), (H, H)))),
    "effects that add up to more": ("1", certificate((1 + H, H), (0, (H, H), (1, 0)), (1, (H, H), (H, H)))),
    "a negative effect": ("1", certificate((1 + H, H), (0, (0, 1), (1, 0)), (1, (H, -H), (H, H)))),
}


@pytest.mark.parametrize("name", CERTIFICATES)
def test_only_a_true_measurement_and_dual_prove_a_leakage(name):
    leakage, proof = CERTIFICATES[name]
    bundle = honest(choice("MIX q"), epsilon=1)
    for claim in bundle["claims"], bundle["claims"]["observations"][0]:
        claim["leakage"] = exactly(leakage)
    figures(bundle)[at("claims_evidence", "leakages")] = [[proof]]
    assert refusal(bundle) == (None if name == "honest" else "claims")
