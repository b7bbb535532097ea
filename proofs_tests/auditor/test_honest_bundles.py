"""Completeness: the auditor accepts whatever the verifier writes."""

import json

from hypothesis import assume, given
from hypothesis import strategies as st

from proofs_tests.auditor.support import assume_answerable, bundle_of, fewer, results
from spoqpn_audit import audit
from spoqpn_ref import enforce
from spoqpn_ref.testing import models


def accepted(answer, result, *, zx):
    """The acceptance, which must repeat the verifier's verdict. The model's file is compared too."""
    acceptance = audit(json.dumps(bundle_of(answer, zx=zx)), result.model.source.text.encode())
    summary = {key: value for key, value in result.to_json().items() if key != "observations"}
    assert acceptance.verdict.items() >= summary.items()
    assert set(acceptance.departures) <= {"classical", "policy"}
    return acceptance


@given(results(), st.booleans())
def test_every_honest_result_is_accepted(result, zx):
    assert ("robust" in accepted(result, result, zx=zx).obligations) == result.question.robust


@fewer
@given(results(loops=True), st.booleans())
def test_every_honest_sum_over_loops_is_accepted(result, zx):
    assert ("weights" in accepted(result, result, zx=zx).obligations) != result.question.classical


@fewer
@given(models(enforce=True) | models(enforce=True, loops=True), st.booleans(), st.booleans())
def test_every_honest_repair_is_accepted(model, robust, zx):
    assume_answerable(model, model.question)
    repair = enforce(model, robust=robust, max_rounds=8)
    assume(repair.found)
    assert accepted(repair, repair.closed_loop, zx=zx).verdict["cost"] == str(repair.cost)
