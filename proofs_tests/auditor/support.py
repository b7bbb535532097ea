"""Bundles as plain data, the auditor's answer to one, and the dense simulator's."""

import json
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache

from hypothesis import assume, settings
from hypothesis import strategies as st

import spoqpn_ref
from proofs_tests.dense.simulator import OutOfSteps, simulate
from proofs_tests.oracle import check_claims
from proofs_tests.support import MAX_STEPS, answered, dense_answer, policies
from spoqpn_audit import Limit, Rejected, Unreadable, audit
from spoqpn_ref import Policy, Pomset, Question
from spoqpn_ref.testing import models

fewer = settings(max_examples=settings().max_examples // 2)


def bundle_of(answer, *, zx=False):
    return json.loads(json.dumps(spoqpn_ref.bundle(answer, zx=zx, zx_terms=4)))


def refusal(bundle):
    """Why the auditor refuses a bundle, or None if it accepts. An internal error is raised."""
    try:
        audit(bundle if isinstance(bundle, bytes) else json.dumps(bundle))
    except (Rejected, Unreadable, Limit) as error:
        return error
    return None


def assume_answerable(model, question):
    """Leaves out the few models that are too large for the simulator, or in which nothing asked about can happen."""
    assume(any(row.secret or row.public for row in dense_answer(model, question).rows))


@st.composite
def results(draw, scheduler=None, **kind):
    """The verifier's answer to any kind of question about a model that the simulator can follow."""
    model = draw(models(enforce=True, **kind))
    options = draw(st.sampled_from([{}, {"robust": True}, {"robust": True}, {"classical": True}]))
    if kind.get("odds"):
        options = {key: value for key, value in options.items() if key != "classical"}
    if scheduler:
        options = {"scheduler": scheduler}
    if draw(st.booleans()):
        options = options | {"policy": draw(policies(model))}
    assume_answerable(model, replace(model.question, **options))
    return answered(model, **options)


def result_in(bundle):
    return bundle["claims"].get("closed_loop", bundle["claims"])


def check_bundle(bundle):
    """Raises AssertionError unless the claims are true of the bundle's own model and question."""
    model = _model(**bundle["model"])
    question = _question(bundle["question"], model)
    _check(model, question, result_in(bundle))
    if bundle["question"]["command"] == "enforce":
        _check_repair(model, question, bundle["claims"], bundle["evidence"]["repair"])


def fate(bundle):
    """`true`, the obligation that fails, or `misshapen`. A false claim that is accepted fails the test."""
    if error := refusal(bundle):
        return error.obligation if isinstance(error, Rejected) else "misshapen"
    with suppress(OutOfSteps):
        check_bundle(bundle)
        return "true"
    return "too large to tell"


def _check_repair(model, question, claims, repair):
    costs, masks = dict(model.architecture.controllable), {mask.name: mask.cost for mask in model.architecture.masks}
    cost = sum(costs[name] for name in question.policy.disable)
    cost += sum(masks[name] * strength for name, strength in question.policy.masks)
    assert Fraction(claims["cost"]) == cost
    assert _policy(claims["policy"]) == question.policy
    assert claims["closed_loop"]["opaque"]
    before = {"disable": [], "masks": {}}
    for told, shown in zip(claims["rounds"], repair["rounds"], strict=True):
        listed = (_pomset(told["observation"]),)
        asked = replace(question, observations=listed, depth=None, robust=False, policy=_policy(before))
        _check(model, asked, shown["claims"])
        assert (shown["claims"]["opaque"], shown["claims"]["leakage"]) == (False, told["leakage"])
        update = told["update"]
        before = {"disable": before["disable"] + update["disable"], "masks": before["masks"] | update["masks"]}


def _check(model, question, claims):
    check_claims(model, question, claims, _answer(model, replace(question, epsilon=0)))


@lru_cache(16)
def _answer(model, question):
    return simulate(model, question, every_interleaving=False, max_steps=10 * MAX_STEPS)


@lru_cache(16)
def _model(syntax, text):
    return spoqpn_ref.loads(text, syntax)


def _question(asked, model):
    own = json.loads(model.source.text) if asked.get("probabilities") else None
    asking = own and _model("json", json.dumps(own | {"verify": {"probabilities": asked["probabilities"]}}))
    return Question(
        epsilon=Fraction(asked["epsilon"]),
        observations=asked["observations"] and tuple(map(_pomset, asked["observations"])),
        depth=asked["depth"],
        stop_before=tuple(asked["stop_before"]),
        robust=asked["robust"],
        classical=asked["classical"],
        policy=asked["policy"] and _policy(asked["policy"]),
        probabilities=asking.question.probabilities if asking else (),
        **{key: asked[key] for key in asked.keys() & {"finished", "overall", "observer", "scheduler"}},
    )


def _pomset(value):
    return Pomset(tuple(value["events"]), tuple(map(tuple, value["order"])))


def _policy(value):
    masks = sorted((name, Fraction(strength)) for name, strength in value["masks"].items())
    return Policy(tuple(sorted(value["disable"])), tuple(masks))
