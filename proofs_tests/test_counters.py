"""Counters, and the best guess of their values, against the dense simulator."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from proofs_tests.dense.programs import trace_distance
from proofs_tests.support import audited_result, dense_answer, fewer_examples
from spoqpn_ref.testing import models

ENGINES = st.sampled_from(["states", "paulis"])


@fewer_examples
@given(
    st.one_of(models(counters=True), models(counters=True, loops=True), models(counters=True, odds=True)),
    ENGINES,
    st.sampled_from([None, None, "random"]),
)
def test_counters_equal_the_dense_simulators_and_are_audited(model, engine, scheduler):
    audited_result(model, engine=engine, scheduler=scheduler)


def best_guess(omegas):
    """Bounds on the best measurement: Helstrom's for the best two of the states, and their sum of excesses."""
    traces = [omega.trace().real for omega in omegas]
    pairs = [[(a.trace().real + b.trace().real) / 2 + trace_distance(a, b) for b in omegas] for a in omegas]
    return np.max(pairs), min(
        trace + sum(pair - trace for pair in row) for trace, row in zip(traces, pairs, strict=True)
    )


@fewer_examples
@given(models(counters=True, scope="all"), ENGINES, st.booleans())
def test_the_best_guess_is_within_the_dense_simulators_bounds_and_is_audited(model, engine, of_counter):
    result = audited_result(model, engine=engine, identify=("n",) if of_counter else model.bits[:1])
    rows = dense_answer(model, result.question).rows
    whole = sum(side.weight for row in rows for side in row.by_value.values())
    lower, upper = sum(np.array(best_guess([side.omega for side in row.by_value.values()])) for row in rows) / whole
    assert lower - 2e-6 <= float(result.identify.guess) <= upper + 2e-6
    values = {value for row in rows for value in row.by_value}
    prior = max(sum(row.by_value[value].weight for row in rows if value in row.by_value) for value in values) / whole
    assert abs(float(result.identify.prior) - prior) < 1e-9
