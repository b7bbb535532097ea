"""Invariants for every depth that are nearly right."""

import json

import pytest

from spoqpn_audit import audit
from spoqpn_audit.report import describe
from tests.auditor.support import assert_rejected, changed, exactly, honest, net

QUBIT = {"qubits": ["q"], "attacker": ["q"]}


def stream(secret, bias):
    """Photons in a hidden basis."""
    photon = f"R q; COIN({bias}) -> k; X q if k"
    transitions = {
        "diagonal": ("a", "b", {"do": f"{photon}; H q; SET true -> d"}),
        "straight": ("a", "b", {"do": f"{photon}; SET false -> d"}),
        "send": ("b", "a", {"label": "sent"}),
    }
    return net(transitions, secret=secret, bits=["k", "d"], **QUBIT)


def ticks(program, secret="s"):
    return net({"tick": ("a", "a", {"do": program, "label": "tick"})}, secret=secret, bits=["s", "c"], **QUBIT)


RINGS = {"x": ("a", "a", {"label": "x"}), "y": ("b", "b", {"label": "y"}), "slip": ("b", "c", {})}
RETRY = {"try": ("a", "a", {"weight": "1/2"}), "leave": ("a", "b", {}), "tick": ("b", "a", {"label": "tick"})}
QUIET = {"left": ("a", "b", {}), "right": ("c", "d", {}), "tick": ("bd", "ac", {"label": "tick"})}
MAYBE = {"do": "COIN -> k", "label": [{"if": "k", "emit": "heads"}]}
BUNDLES = {
    "sets": lambda: honest(net(RINGS, marked="ab", secret="c"), depth="all", classical=True),
    "pairs": lambda: honest(ticks("COIN -> s; R q; H q if s"), depth="all", epsilon="0.8"),
    "repetition": lambda: honest(stream("d", "0.49"), depth="all", epsilon="0.02"),
    "span": lambda: honest(stream("fired(diagonal)", "1/2"), depth="all"),
    "squares": lambda: honest(ticks("COIN(1/3) -> c; SET s or c -> s; X_ERROR(1/4) q"), depth="all"),
    "loop": lambda: honest(net(RETRY), depth="all"),
    "reduced": lambda: honest(net(QUIET, marked="ac"), depth="all"),
    "asleep": lambda: honest(
        net({"toss": ("a", "b", MAYBE), **RINGS | {"x": ("d", "d", {"label": "x"})}}, marked="ad", bits=["k"]),
        depth="all",
    ),
    "leak": lambda: honest(ticks("SET true -> s"), depth="all"),
}


def spoiled(kind, edit):
    bundle = BUNDLES[kind]()
    edit(bundle["evidence"]["endless"])
    return bundle


@pytest.mark.parametrize("method", ["sets", "pairs", "repetition", "span", "squares"])
def test_each_method_is_accepted_by_the_extension(method):
    bundle = BUNDLES[method]()
    assert bundle["evidence"]["endless"]["method"] == method
    assert audit(json.dumps(bundle)).parts == ["core", "endless"]


@pytest.mark.parametrize(
    ("kind", "path", "value", "obligation", "reason"),
    [
        ("span", "question.finished", True, "question", "cannot be asked at every depth"),
        ("leak", "claims.opaque", True, "method", "missing or needless"),
        ("span", "claims.opaque", False, "verdict", "not the observations'"),
        ("span", "claims.epsilon", "1/2", "verdict", "not the question's"),
        ("leak", "claims.structurally_opaque", None, "verdict", "does not follow"),
        ("pairs", "claims.leakage", exactly("1/2"), "leakage", "what the observations and the invariant give"),
        ("span", "evidence.endless.method", "sets", "method", "does not fit"),
        ("span", "evidence.endless.visits", None, "method", "missing or needless"),
        ("span", "evidence.endless.start.to", [0, 0], "branches", "there must be 1 edges"),
        ("span", "evidence.endless.start.to", [None], "branches", "leads to no node"),
        ("span", "evidence.endless.start.to", [1], "reachable", "no earlier edge"),
        ("span", "evidence.endless.nodes.0.0.2.0", 0, "merge", "holds something else"),
        ("span", "evidence.endless.nodes.0.0.0", "send", "enabled", "not distinct and enabled"),
        ("span", "evidence.endless.visits.0", "0", "visits", "each node needs one"),
        ("loop", "evidence.endless.visits.1", "1/1000", "visits", "may not converge"),
        ("span", "evidence.endless.members.0.0", 999, "members", "no live node"),
        ("span", "evidence.endless.sets.0.1.0", 999, "closure", "not distinct and listed"),
        ("pairs", "evidence.endless.pairs.0.secret", 999, "cover", "no such node"),
        ("span", "evidence.endless.vectors.0.set", 999, "cover", "no such set"),
        ("span", "evidence.endless.vectors.0.weights.0", "0", "cover", "positive weight"),
        ("span", "evidence.endless.vectors.0.weights.1", "7", "cover", "comes from nowhere"),
        ("repetition", "evidence.endless.method", "span", "cover", "a span proves only 0"),
        ("span", "evidence.endless.method", "repetition", "cover", "do not cover"),
        ("squares", "evidence.endless.method", "span", "cover", "a sum of its vectors may leak"),
    ],
)
def test_a_changed_value(kind, path, value, obligation, reason):
    assert_rejected(changed(BUNDLES[kind](), path, value), obligation, reason)


def drop_a_move(invariant):
    """At the last node with a choice, so that no other node is cut off."""
    next(moves for moves in reversed(invariant["nodes"]) if len(moves) > 1).pop()


def wake_an_edge(invariant):
    to = next(to for moves in invariant["nodes"] for _, _, to in moves if None in to)
    to[to.index(None)] = 0


def follow_another_guide(invariant):
    stranger = next(i for i, (_, pairs) in enumerate(invariant["members"]) if pairs)
    invariant["sets"][0][1].append(stranger)


@pytest.mark.parametrize(
    ("kind", "edit", "obligation", "reason"),
    [
        ("sets", drop_a_move, "reduction", "not classically"),
        ("span", drop_a_move, "reduction", "may interfere"),
        ("asleep", wake_an_edge, "sleep", "would count twice"),
        ("span", lambda it: it["members"].append(it["members"][0]), "members", "twice"),
        ("span", lambda it: it["members"].pop(0), "members", "is not listed"),
        ("span", lambda it: it["sets"].append(it["sets"][0]), "closure", "the same entries"),
        ("span", lambda it: it["sets"].reverse(), "closure", "where the runs start"),
        ("span", lambda it: it["sets"].pop(), "closure", "leads to no set"),
        ("span", lambda it: it["sets"][0][1].pop(), "closure", "a silent step leaves it"),
        ("span", lambda it: it["sets"][0][1].append(len(it["members"]) - 1), "closure", "nothing before it"),
        ("sets", follow_another_guide, "closure", "one guide"),
        ("span", lambda it: it["vectors"].pop(), "cover", "do not cover"),
        ("squares", lambda it: it["vectors"].pop(), "cover", "do not cover"),
    ],
)
def test_a_part_left_out_or_added(kind, edit, obligation, reason):
    assert_rejected(spoiled(kind, edit), obligation, reason)


def test_a_pair_left_out_would_understate_the_bound():
    assert_rejected(spoiled("pairs", lambda it: it["pairs"].clear()), "cover", "two runs are not compared")


def test_an_understated_pair():
    bundle = spoiled("pairs", lambda it: it["pairs"][0].update(leakage=exactly("1/2")))
    assert_rejected(bundle, "leakage", "do not enclose")


def test_a_bound_above_epsilon_is_no_pass():
    bundle = spoiled("pairs", lambda it: it["pairs"][0].update(leakage=exactly("9/10")))
    assert_rejected(changed(bundle, "claims.leakage.upper", "9/10"), "verdict", "some depth may leak more")


def test_an_invariant_does_not_hide_a_late_revelation():
    """The counter's bundle is honest for a secret that never holds, and its graph is the same for one that does."""
    counter = {"one": ("a", "b", {"label": "x"}), "two": ("b", "c", {"label": "x"}), "back": ("c", "a", {"label": "x"})}
    counter |= {"rest": ("a", "d", {}), "idle": ("d", "e", {"label": "x"}), "on": ("e", "e", {"label": "x"})}
    bundle = honest(net(counter, secret="c"), depth="all", classical=True)
    bundle["model"]["text"] = net(counter, secret="c or e and not a")
    bundle["claims"]["observations"] = honest(bundle["model"]["text"], depth=0, classical=True)["claims"][
        "observations"
    ]
    listed = honest(bundle["model"]["text"], observations=[""], classical=True)["evidence"]
    bundle["evidence"] |= {key: listed[key] for key in ("graph", "observations")}
    assert_rejected(bundle, "alibi", "all secret")


def test_an_observation_that_cannot_happen_is_not_shown():
    text = net({"x": ("a", "b", {"label": "x"})})
    bundle, listed = honest(text, depth="all", classical=True), honest(text, observations=["x", "x; x"], classical=True)
    bundle["claims"] = listed["claims"]
    bundle["evidence"] |= {key: listed["evidence"][key] for key in ("graph", "observations")}
    assert_rejected(bundle, "observations", "cannot happen")


def test_an_acceptance_says_what_a_pass_at_every_depth_leaves_open():
    def report(kind):
        return "\n".join(describe(audit(json.dumps(BUNDLES[kind]())), None))

    assert "ignores how likely each log is" in report("span")
    assert "verdict: opaque at every depth\n" in report("span")
    assert "no observation shown has a secret side" in report("loop")
    assert "how likely" not in report("sets") + report("leak")


IDLE = {"idle": ("c", "c", {})}


@pytest.mark.parametrize(
    ("transitions", "marked", "unsettled"),
    [
        (RETRY, "a", False),
        (RETRY | {"fail": ("b", "c", {"label": "off"})} | IDLE, "a", True),
        # `take` does not wake `idle`, so no edge shows the loop that is left behind it.
        (
            {"idle": ("c", "c", {"weight": "1/2"}), "free": ("bc", "", {}), "take": ("b", "", {"label": "x"})},
            "bc",
            True,
        ),
    ],
)
def test_a_run_that_never_settles_is_a_caveat(transitions, marked, unsettled):
    bundle = honest(net(transitions, marked=marked), depth="all")
    assert ("unsettled" in audit(json.dumps(bundle)).caveats) == unsettled


def test_a_violation_has_no_nodes_to_rule_out_a_later_trap():
    steps = {"leak": ("a", "b", {"label": "x"}), "go": ("b", "c", {"label": "y"})}
    for more, caveats in ((IDLE, ["unsettled"]), ({}, [])):
        bundle = honest(net(steps | more, secret="b"), depth="all")
        assert (bundle["evidence"]["endless"]["nodes"], list(audit(json.dumps(bundle)).caveats)) == (None, caveats)
