"""The verifier against independent answers, with every bundle audited."""

import json
from fractions import Fraction

import numpy as np
import pytest

import spoqpn_ref
from proofs_tests.dense.orders import isomorphic, order_of
from proofs_tests.dense.programs import pauli
from proofs_tests.oracle import posterior
from tests.support import CASES, audited

EXPECTED = [json.loads(line) for line in (CASES / "expected.jsonl").read_text().splitlines()]


def cases(*groups, but=None):
    chosen = [case for case in EXPECTED if case["group"] in groups and case["name"] != but]
    return pytest.mark.parametrize("case", chosen, ids=[case["name"] for case in chosen])


def load(case):
    return spoqpn_ref.load(CASES / case["model"], constants=case.get("constants"))


def paired(result, expected):
    assert len(result.observations) == len(expected["observations"])
    for row in expected["observations"]:
        order = order_of(spoqpn_ref.Pomset(tuple(row["events"]), tuple(map(tuple, row["order"]))))
        (verdict,) = [each for each in result.observations if isomorphic(order, order_of(each.observation))]
        yield verdict, row


def assert_matches(result, expected):
    width = len(result.model.attacker)
    assert result.opaque is expected["opaque"]
    for table in ("overall", "probabilities"):
        found = {key: float(Fraction(bounds["lower"])) for key, bounds in result.to_json().get(table, {}).items()}
        assert found == pytest.approx(expected.get(table, {}), abs=1e-9)
    for verdict, row in paired(result, expected):
        assert float(verdict.leakage) == pytest.approx(row["leakage"], abs=1e-9)
        assert not result.question.robust or float(verdict.robust) == pytest.approx(row["robust"], abs=1e-9)
        for side, wanted in (verdict.secret, row["secret"]), (verdict.public, row["public"]):
            assert (side is None) == (wanted is None)
            if side:
                matrix = sum(value * pauli(letters) for letters, value in wanted["paulis"].items()) / 2**width
                assert float(side.weight) == pytest.approx(wanted["weight"])
                assert np.allclose(posterior(side.to_json(), width), matrix, atol=1e-9)


@cases("core", "loops", "log")
def test_leakage(case):
    assert_matches(audited(spoqpn_ref.verify(load(case), robust=True), zx=True), case["expect"])


@cases("core", "loops")
def test_classical_verdict(case):
    for verdict, row in paired(audited(spoqpn_ref.verify(load(case), classical=True)), case["expect"]):
        assert verdict.opaque is row["classically_opaque"]


@cases("overall", "beyond", "templates")
def test_odds_rotations_and_templates(case):
    assert_matches(audited(spoqpn_ref.verify(load(case))), case["expect"])


@cases("core", "loops", "log", "overall", "beyond", "templates", but="partner-rules-out-silence")
def test_the_definition_in_coq_has_the_independent_answer(case):
    """What the kernel accepts is the definition's only value, so this runs the definition.

    It does not cover the one case whose silence depends on the state.
    """
    assert_matches(audited(spoqpn_ref.verify(load(case)), formal=True), case["expect"])


@cases("enforce")
def test_policy(case):
    repair = spoqpn_ref.enforce(load(case), robust=True)
    assert repair.found is (case["policy"] is not None)
    if repair.found:
        assert sorted(repair.policy.disable) == sorted(case["policy"]["disable"])
        assert dict(repair.policy.masks) == {name: Fraction(text) for name, text in case["policy"]["masks"].items()}
        assert_matches(audited(repair, zx=True).closed_loop, case["expect"])


@cases("errors")
def test_refusal(case):
    with pytest.raises(spoqpn_ref.InputError) as refusal:
        spoqpn_ref.verify(load(case))
    assert case["mentions"] in str(refusal.value).replace(str(CASES / case["model"]), "")
