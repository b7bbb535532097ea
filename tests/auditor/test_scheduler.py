"""Forgeries of the graph under the random scheduler."""

import json

import pytest

from spoqpn_audit import Unreadable, audit
from tests.auditor.support import as_format_3, assert_rejected, changed, exactly, go, honest, net, with_graph

# `arm` is independent of `keep`, but once it has fired, `grab` joins the race.
CONFUSION = net(
    {"arm": ("a", "b", {}), "grab": ("bt", "", {"weight": 3}), "keep": ("t", "", {})},
    marked="at",
    verify={"probabilities": {"grabbed": "fired(grab)"}},
)
LAST = [[go("grab", 3), go("keep", 4)], [go("arm", 4)], [], []]


def scheduled(first=None, last=LAST):
    return with_graph(honest(CONFUSION, scheduler="random"), [first or [go("arm", 1), go("keep", 2)], *last])


def test_each_order_is_a_run_with_its_probability():
    acceptance = audit(json.dumps(scheduled()))
    assert (acceptance.verdict["probabilities"], acceptance.departures) == ({"grabbed": exactly("3/8")}, ["scheduler"])


def test_no_reduction_is_allowed():
    assert_rejected(scheduled([go("arm", 1)]), "reduction", "exactly those that can fire")


def test_nothing_sleeps():
    assert_rejected(scheduled(last=[LAST[0], [["arm"]], [], []]), "sleep", "not asleep")


def test_shares_cannot_pass_for_probabilities():
    bundle = as_format_3(honest(CONFUSION))
    assert audit(json.dumps(bundle)).verdict["probabilities"] == {"grabbed": exactly("3/4")}
    bundle["evidence"]["graph"] = scheduled()["evidence"]["graph"]
    assert_rejected(changed(bundle, "question.scheduler", "random"), "sides", "weight is not the sum")


def test_at_the_depth_what_may_have_a_label_does_not_fire():
    steps = {"say": ("a", "b", {"label": "x"}), "mumble": ("b", "", {"label": [{"if": False, "emit": "y"}]})}
    bundle = honest(net(steps), scheduler="random", depth=1)
    assert_rejected(changed(bundle, "claims.observations.0.public.witness", "say; mumble"), "witness", "not an enabled")
    assert_rejected(with_graph(bundle, [[go("say", 1)], [go("mumble", 2)], []]), "reduction", "that can fire")


def test_a_witness_goes_on_to_the_end():
    assert_rejected(changed(scheduled(), "claims.observations.0.public.witness", "keep"), "witness", "not finished")


@pytest.mark.parametrize(
    ("key", "value", "reason"),
    [
        ("finished", False, "implies it"),
        ("robust", True, "no robust bound"),
        ("command", "enforce", "no robust bound or repair"),
        ("classical", True, "also classical"),
        ("depth", "all", "at every depth"),
    ],
)
def test_what_it_does_not_combine_with(key, value, reason):
    assert_rejected(changed(scheduled(), f"question.{key}", value), "question", reason)


def test_format_2_has_no_scheduler():
    with pytest.raises(Unreadable, match="'identify' is unknown"):
        audit(json.dumps(scheduled() | {"format": 2}))
