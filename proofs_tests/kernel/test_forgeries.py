"""The auditor's forgeries and dishonest verifiers, against the kernel alone."""

import inspect
import json
from collections import Counter
from contextlib import suppress
from fractions import Fraction
from random import Random
from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import assume, given, reject, settings
from hypothesis import strategies as st

from proofs_tests.auditor import support
from proofs_tests.auditor import test_dishonest_verifiers as dishonest
from proofs_tests.auditor.forgeries import another_model, another_question, one_observation, one_value
from proofs_tests.auditor.test_dishonest_verifiers import corrupt  # noqa: F401 (a fixture)
from proofs_tests.dense.orders import order_of
from proofs_tests.dense.programs import pauli
from proofs_tests.dense.simulator import OutOfSteps
from proofs_tests.kernel.support import formal, honest, refusal
from proofs_tests.oracle import CLOSE
from proofs_tests.support import answered
from spoqpn_audit import Rejected, Unreadable
from spoqpn_ref import InputError, LimitError, Pomset, verify
from spoqpn_ref.testing import models

FORGERIES = [one_value, one_observation, another_question, another_model]
# The others lie about ZX proofs and a repair's rounds, which the theorem does not cover.
VERIFIERS = [test for name, test in vars(dishonest).items() if name.startswith("test_")]
VERIFIERS = [test for test in VERIFIERS if "assert_caught(" in inspect.getsource(test)]


@pytest.mark.parametrize("verifier", VERIFIERS)
def test_a_dishonest_verifier_is_refused(verifier, request, monkeypatch):
    refusals = []

    def against_the_kernel(model, **_):
        lie = verify(model)
        claims, evidence = json.loads(json.dumps(lie.to_json())), []
        with suppress(LimitError, AssertionError):  # the prover may find no evidence that suits the lie
            evidence.append(formal(lie)["evidence"])
        monkeypatch.undo()
        bundle = honest(model)
        refusals.extend(refusal(bundle | {"claims": claims, "evidence": e}) for e in [*evidence, bundle["evidence"]])

    monkeypatch.setattr(dishonest, "assert_caught", against_the_kernel)
    verifier(*map(request.getfixturevalue, inspect.signature(verifier).parameters))
    assert refusals and all(refusals)


def mixture(terms, width):
    """The matrix that the theorem takes a `state` for. It does not ask that the terms be states."""
    identity, total = np.eye(2**width, dtype=complex), 0
    for term in terms:
        factors = [identity + int(f"{text[0]}1") * pauli(text[1:]) for text in term["stabilizers"]]
        total += float(Fraction(term["weight"])) * np.linalg.multi_dot([identity, identity, *factors]) / 2**width
    return (total + total.conj().T) / 2


def check_what_the_theorem_says(model, question, claims, answer):
    """By the dense simulator, which cuts no run of a net without loops."""

    def check_figure(bounds, value):
        assert Fraction(bounds["lower"]) - CLOSE <= value <= Fraction(bounds["upper"]) + CLOSE

    def check_verdict(opaque, leakage):
        assert opaque is bool(leakage <= question.epsilon + CLOSE)

    claimed = claims["observations"]
    rows = [answer.row(order_of(Pomset(tuple(c["events"]), tuple(map(tuple, c["order"]))))) for c in claimed]
    assert sorted(map(id, rows)) == sorted(map(id, answer.rows))
    for claim, row in zip(claimed, rows, strict=True):
        for side, true in (claim["secret"], row.secret), (claim["public"], row.public):
            assert bool(side) == bool(true)
            if side:
                assert float(Fraction(side["weight"])) == pytest.approx(true.weight)
                assert np.allclose(mixture(side["state"], len(model.attacker)), true.posterior)
        check_figure(claim["leakage"], row.leakage)
        check_verdict(claim["opaque"], row.leakage)
    largest = max((row.leakage for row in rows), default=0)
    check_figure(claims["leakage"], largest)
    check_verdict(claims["opaque"], answer.overall["leakage"] if question.overall else largest)
    assert claims["structurally_opaque"] is not any(row.secret_only for row in rows)
    for name, bounds in claims.get("overall", {}).items():
        check_figure(bounds, answer.overall[name])
    for name, bounds in claims.get("probabilities", {}).items():
        check_figure(bounds, answer.both[name] / answer.given[name])


def fate(bundle):
    """A false claim that the kernel accepts fails the test."""
    try:
        if refusal(bundle):
            return "refused"
        with patch.object(support, "check_claims", check_what_the_theorem_says):
            support.check_bundle(bundle)
    except (Rejected, Unreadable, InputError, OutOfSteps):
        return "unread, or too large to tell"
    return "true"


def test_a_changed_bundle_is_refused_or_still_true():
    fates = {forgery: Counter() for forgery in FORGERIES}

    @settings(max_examples=settings().max_examples // 5)
    @given(models(enforce=True) | models(enforce=True, odds=True), st.integers(0, 2**32))
    def tamper(model, seed):
        assume(len(model.attacker) < 3)
        support.assume_answerable(model, model.question)
        try:
            written = json.dumps(formal(answered(model, engine="states")))
        except InputError as error:
            assert "silent in some states and not in others" in str(error)
            reject()
        assert fate(json.loads(written)) == "true"
        rng = Random(seed)
        for forgery in FORGERIES * 4:
            forgery(rng, bundle := json.loads(written))
            if json.dumps(bundle) != written:
                fates[forgery][fate(bundle)] += 1

    tamper()
    every = sum(fates.values(), Counter())
    assert all(counts["refused"] for counts in fates.values())
    assert every["true"] and every["true"] + every["refused"] > every.total() * 3 / 4
