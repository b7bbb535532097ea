"""The real verifier with one thing patched. Its bundle is consistent in every other respect, but false."""

from dataclasses import replace
from fractions import Fraction

import pytest

from proofs_tests.auditor.support import bundle_of, check_bundle, refusal
from proofs_tests.dense.simulator import simulate
from proofs_tests.oracle import FalseClaim, replay
from spoqpn_ref import Policy, enforce, verify
from spoqpn_ref.enforcement import solver
from spoqpn_ref.explore import weights
from spoqpn_ref.explore.firing import Firing, Firings
from spoqpn_ref.explore.indexed_net import IndexedNet
from spoqpn_ref.explore.reduction import Reduction
from spoqpn_ref.explore.search import _BoundedSearch
from spoqpn_ref.leakage import spectrum
from spoqpn_ref.model.isomorphism import Catalogue
from spoqpn_ref.zx import prover
from tests.support import choice, net, step

SEEN = {"qubits": ["q", "r"], "attacker": ["q"]}
# Only after `sent` does a silent step copy the secret from r to the attacker's q.
LATE_LEAK = net(
    "start",
    "fired(hidden)",
    {
        "hidden": step("start", "sent", "X r", "sent"),
        "plain": step("start", "sent", "", "sent"),
        "copy": step("sent", "end", "CX r q"),
    },
    **SEEN,
    verify={"observations": ["sent"]},
)


@pytest.fixture
def corrupt(monkeypatch):
    """Replaces a function of the verifier by `lie(its honest result, its arguments...)`."""

    def patch(owner, name, lie):
        honest = getattr(owner, name)
        monkeypatch.setattr(owner, name, lambda *arguments: lie(honest(*arguments), *arguments))

    return patch


def assert_rejected(bundle, obligation, reason):
    error = refusal(bundle)
    assert error, "a false claim was accepted"
    assert (error.obligation, reason in error.reason) == (obligation, True), error


def assert_caught(model, *, false, obligation, reason, opaque=True):
    """The simulator finds the claim that is `false`, and the auditor finds why."""
    bundle = bundle_of(verify(model))
    assert bundle["claims"]["opaque"] is opaque
    with pytest.raises(FalseClaim, match=false):
        check_bundle(bundle)
    assert_rejected(bundle, obligation, reason)


def test_one_that_drops_a_branch(corrupt):
    corrupt(Firing, "edges", lambda edges, *_: edges[:1])
    assert_caught(choice("X_ERROR(1/4) q"), false="secret weight", obligation="branches", reason="2 edges")


def test_one_that_counts_an_interleaving_twice(monkeypatch):
    """The public side has |0> and |1> equally, the secret side 2 to 1. Counting a diamond twice hides that."""
    transitions = {
        "hidden": step("start", "alone", "X_ERROR(1/3) q"),
        "flipped": step("start", "alone", "X q"),
        "fork": step("start", "left right"),
        "send": step("alone", "end", label="sent"),
        "x": step("left", "x_done"),
        "y": step("right", "y_done"),
        "join": step("x_done y_done", "end", label="sent"),
    }
    monkeypatch.setattr(IndexedNet, "still_asleep", lambda *_: 0)
    monkeypatch.setattr(Reduction, "choose", lambda self, marking, bits, enabled, observation: enabled)
    model = net("start", "fired(hidden)", transitions, **SEEN)
    assert_caught(model, false="public weight", obligation="sleep", reason="count twice")


def test_one_that_stops_before_it_has_settled(corrupt):
    corrupt(Reduction, "choose", lambda chosen, *given: 0 if given[-1].size else chosen)
    corrupt(_BoundedSearch, "_settled", lambda _, search, node, plan: not plan.moves)
    assert_caught(LATE_LEAK, false="not settled", obligation="reduction", reason="may count without")


def test_one_that_counts_what_has_not_settled(corrupt):
    corrupt(_BoundedSearch, "_settled", lambda settled, search, node, plan: node.control.observation.size > 0)
    assert_caught(LATE_LEAK, false="not settled", obligation="witness", reason="silent step", opaque=False)


def test_one_that_discards_a_live_qubit(corrupt):
    corrupt(Firings, "_dying", lambda dead, firings, *_: dead | firings.net.set_of(["r"]))
    assert_caught(LATE_LEAK, false="posterior is off", obligation="dead", reason="still be touched")


def test_one_that_skips_a_transition_that_it_may_not(corrupt):
    def without_the_secret(chosen, reduction, *_):
        return chosen & ~(1 << [t.name for t in reduction._net.transitions].index("hidden"))

    corrupt(Reduction, "choose", without_the_secret)
    assert_caught(choice("X q"), false="secret side is None", obligation="reduction", reason="interfere")


def test_one_that_splits_an_observation_in_two(corrupt):
    """Whichever `a` the `b` follows, the attacker sees `(a; b) || a`. Split, an opaque model seems to leak."""
    transitions = {
        "first": step("p", "p_done", label="a"),
        "second": step("r", "r_done", label="a"),
        "hidden": step("p_done turn", label="b"),
        "plain": step("r_done turn", label="b"),
    }
    model = net("p r turn", "fired(hidden) and r_done", transitions)
    assert verify(model).opaque
    corrupt(Catalogue, "representative", lambda _, catalogue, pomset: pomset)
    assert_caught(model, false="claimed 2 times", obligation="observations", reason="isomorphic", opaque=False)


def test_one_that_feeds_weight_from_a_detached_loop(corrupt, monkeypatch):
    """Any weight solves the equation of a loop that nothing enters. It drowns the public |0> in |1>."""
    transitions = {
        "hidden": step("start", "end", "X q", "sent"),
        "plain": step("start", "end", "", "sent"),
        "spin": step("ghost", "ghost"),
        "haunt": step("ghost", "end", "X q", "sent"),
    }

    def with_a_ghost(start, search, initial):
        control = search._controls._control(search.net.set_of(["ghost"]), initial.observation, frozenset(), 0)
        search._number((control, 0, 0, search.nodes[0].state), None, "", start.edges[0])
        return start

    corrupt(_BoundedSearch, "_start", with_a_ghost)
    monkeypatch.setattr(weights, "_sum_loop", lambda part, nodes, solved: solved.__setitem__(part[0], Fraction(99)))
    model = net("start", "fired(hidden)", transitions, **SEEN, verify={"epsilon": "1/100"})
    assert_caught(model, false="public weight", obligation="reachable", reason="no earlier edge")


def test_one_that_understates_a_root(corrupt):
    model = choice("COIN -> m; H q if m", "MIX q", bits=["m"], verify={"epsilon": "1/3"})
    assert not verify(model).opaque
    corrupt(spectrum, "_cells", lambda cells, *_: [cell * 9 // 10 for cell in cells])
    assert_caught(model, false="the leakage is", obligation="leakage", reason="change sign")


def test_one_that_forges_a_zx_scalar(corrupt):
    """Both ends of the proof are one diagram, but the scalar passes a random outcome off as certain."""
    model = choice("H q; M q")

    def doubled(reduction, *_):
        return reduction._replace(end=replace(reduction.end, power=reduction.end.power + 2 * next(forged, 0)))

    forged = iter([0, 0, 1])  # the public configuration, its state, then the first secret configuration
    corrupt(prover.Prover, "_reduce", doubled)
    bundle = bundle_of(verify(model), zx=True)
    entry = bundle["evidence"]["zx"]["terms"][1]
    assert (entry["probability"], replay(model, entry["run"]).weight) == ("1", pytest.approx(0.5))
    assert_rejected(bundle, "zx-scalar", "probability")
    entry["probability"] = "1/2"
    assert_rejected(bundle, "zx-scalar", "another scalar")


def test_one_that_omits_a_hitting_set(corrupt):
    transitions = {
        "hidden": step("start", "half"),
        "reject": step("half", "end", label="fail"),
        "plain": step("start", "end", label="done"),
    }
    model = net("start", "fired(reject)", transitions, enforce={"controllable": {"hidden": 10, "reject": 1}})
    corrupt(solver, "minimal_hitting_sets", lambda found, *_: found[:-1])
    bundle = bundle_of(enforce(model))
    assert (bundle["claims"]["rounds"][0]["hitting_sets"], bundle["claims"]["cost"]) == ([["hidden"]], "10")
    omitted = simulate(model, replace(model.question, policy=Policy(("reject",))))
    assert not any(row.secret for row in omitted.rows)
    assert_rejected(bundle, "hitting-sets", "not all the minimal ones")
