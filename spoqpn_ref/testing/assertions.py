"""Assertions about a model. They raise AssertionError with the counterexample, so any test runner shows it."""

import os
from typing import Any

from ..api import verify
from ..language.numbers import as_probability
from ..language.observations import show
from ..language.questions import Number
from ..language.reader import load
from ..model.net import Model
from ..posterior.sides import Side
from ..rationals import to_text
from ..verification.results import Result, Verdict

_MAX_TERMS = 8


def assert_opaque(model: Model | str | os.PathLike[str], **question: Any) -> Result:
    """Asserts that a model, or the model in a file, is opaque. `question` holds the options of `verify`."""
    __tracebackhide__ = True
    result = _verify(model, question)
    if violations := [verdict for verdict in result.observations if not verdict.opaque]:
        epsilon = to_text(result.question.epsilon)
        wanted = "classically opaque" if result.question.classical else f"opaque within epsilon {epsilon}"
        tally = f"{len(violations)} of {len(result.observations)} observations"
        raise AssertionError(f"{result.model.name} is not {wanted}, at {tally}{_counterexample(violations[0])}")
    return result


def assert_leakage(
    model: Model | str | os.PathLike[str], expected: Number, *, tolerance: Number = 0, **question: Any
) -> Result:
    """Asserts that the largest leakage is exactly `expected`. An irrational leakage needs a `tolerance`."""
    __tracebackhide__ = True
    value, slack = as_probability(expected, "a leakage"), as_probability(tolerance, "a tolerance")
    result = _verify(model, question)
    if result.leakage is None:
        raise TypeError("the classical question has no leakage; use assert_opaque")
    leakages = [verdict.leakage for verdict in result.observations if verdict.leakage] or [result.leakage]
    too_high = any(leakage.compare(value + slack) > 0 for leakage in leakages)
    too_low = all(leakage.compare(value - slack) < 0 for leakage in leakages)
    if too_high or too_low:
        wanted = f"{expected} ± {tolerance}" if slack else expected
        worst = _counterexample(result.observations[0]) if result.observations else ""
        raise AssertionError(f"the leakage of {result.model.name} is {result.leakage}, not {wanted}{worst}")
    return result


def _verify(model: Model | str | os.PathLike[str], question: dict[str, Any]) -> Result:
    return verify(model if isinstance(model, Model) else load(model), **question)


def _counterexample(verdict: Verdict) -> str:
    lines = [f"observation: {show(verdict.observation)}"]
    if verdict.leakage:
        lines.append(f"leakage: {verdict.leakage}")
    for name, side in (("secret", verdict.secret), ("public", verdict.public)):
        if side is None:
            lines.append(f"{name} side: cannot happen")
            continue
        lines += [f"{name} side:", f"  witness: {str(side.witness) or '(nothing fires)'}"]
        if verdict.leakage:
            lines += [f"  weight: {to_text(side.weight)}", f"  posterior: {_mixture(side)}"]
    return "".join(f"\n  {line}" for line in lines)


def _mixture(side: Side) -> str:
    terms = [f"{to_text(term.weight)} [{' '.join(term.stabilizers) or 'maximally mixed'}]" for term in side.state]
    if len(terms) > _MAX_TERMS:
        terms[_MAX_TERMS:] = [f"{len(terms) - _MAX_TERMS} more"]
    return " + ".join(terms)
