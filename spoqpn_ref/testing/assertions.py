"""Assertions about a model. They raise AssertionError with the counterexample, so any test runner shows it."""

import os
from typing import Any

from ..api import verify
from ..errors import InputError, LimitError
from ..language.numbers import as_probability
from ..language.observations import show
from ..language.questions import Number
from ..language.reader import load
from ..language.wording import quote, suggest
from ..leakage.distance import Distance
from ..model.net import Model
from ..posterior.sides import Side
from ..surds import to_text
from ..terminal import caveats
from ..terminal.console import Style
from ..verification.results import Result, Verdict

__tracebackhide__ = True  # pytest then shows a failure at the user's own line

_MAX_TERMS = 8
_ModelLike = Model | str | os.PathLike[str]


def assert_opaque(model: _ModelLike, *, strict: bool = False, **question: Any) -> Result:
    """Asserts that a model, or the model in a file, is opaque. `question` holds the options of `verify`.

    With `strict`, here as in the other assertions, a result with a caveat fails.
    """
    result = _verify(model, question)
    if result.opaque is None:
        raise InputError(f"{result.model.name} has no secret, so it has no verdict")
    if result.opaque:
        return _passed(result, strict)
    epsilon = to_text(result.question.epsilon)
    wanted = "classically opaque" if result.question.classical else f"opaque within epsilon {epsilon}"
    if result.overall:
        figures = f"the leakage is {result.overall.leakage}, and the best guess {result.overall.guess}"
        raise AssertionError(f"{result.model.name} is not {wanted} overall: {figures}")
    violations = [verdict for verdict in result.observations if not verdict.opaque]
    tally = f"{len(violations)} of {len(result.observations)} observations"
    raise AssertionError(f"{result.model.name} is not {wanted}, at {tally}{_counterexample(result, violations[0])}")


def assert_leakage(
    model: _ModelLike, expected: Number, *, tolerance: Number = 0, strict: bool = False, **question: Any
) -> Result:
    """Asserts that the leakage is exactly `expected`: the overall one if that is asked, else the largest.

    An irrational leakage needs a `tolerance`.
    """
    result = _verify(model, question)
    if not result.model.has_secret:
        raise InputError(f"{result.model.name} has no secret, so it has no leakage")
    if result.leakage is None:
        raise TypeError("the classical question has no leakage; use assert_opaque")
    if result.overall:
        _assert_value(f"the overall leakage of {result.model.name}", result.overall.leakage, expected, tolerance)
    else:
        worst = _counterexample(result, result.observations[0]) if result.observations else ""
        _assert_value(f"the leakage of {result.model.name}", result.leakage, expected, tolerance, worst)
    return _passed(result, strict)


def assert_guess(
    model: _ModelLike, expected: Number, *, tolerance: Number = 0, strict: bool = False, **question: Any
) -> Result:
    """Asserts the attacker's best chance of naming the side, from its whole view."""
    result = _verify(model, question | {"overall": True})
    if result.overall:
        _assert_value(f"the best guess in {result.model.name}", result.overall.guess, expected, tolerance)
    return _passed(result, strict)


def assert_identify(
    model: _ModelLike, expected: Number, *, tolerance: Number = 0, strict: bool = False, **question: Any
) -> Result:
    """Asserts the attacker's best chance of naming the value of the question's `identify`.

    Where the states do not commute, that is known to 1e-6, and needs such a `tolerance`.
    """
    result = _verify(model, question)
    if not result.identify:
        raise InputError("nothing is identified; pass `identify`, or give it in the model's `verify` table")
    what = f"the best guess of {', '.join(result.question.identify)} in {result.model.name}"
    try:
        _assert_value(what, result.identify.guess, expected, tolerance)
    except LimitError:
        raise AssertionError(f"{what} is {result.identify.guess}, but known only to 1e-6; raise `tolerance`") from None
    return _passed(result, strict)


def assert_probability(
    model: _ModelLike, name: str, expected: Number, *, tolerance: Number = 0, strict: bool = False, **question: Any
) -> Result:
    """Asserts one of the question's `probabilities`."""
    result = _verify(model, question)
    if name not in result.probabilities:
        raise InputError(f"no probability {quote(name)} is asked for{suggest(name, result.probabilities)}")
    _assert_value(f"the probability {name} in {result.model.name}", result.probabilities[name], expected, tolerance)
    return _passed(result, strict)


def _passed(result: Result, strict: bool) -> Result:
    """Returns a result that has met its assertion, unless `strict` refuses its caveats."""
    if strict and result.caveats:
        lines = caveats.lines(result.model, result.caveats, (), Style())
        raise AssertionError("\n".join([f"{result.model.name} passes, but not strictly:", *lines]))
    return result


def _assert_value(what: str, found: Distance, expected: Number, tolerance: Number, details: str = "") -> None:
    """Fails unless the number is certainly within `tolerance` of `expected`."""
    value, slack = as_probability(expected, "an expected value"), as_probability(tolerance, "a tolerance")
    if found.exceeds(value + slack) or found.apart_from(value - slack).lower < value - slack:
        wanted = f"{expected} ± {tolerance}" if slack else expected
        raise AssertionError(f"{what} is {found}, not {wanted}{details}")


def _verify(model: _ModelLike, question: dict[str, Any]) -> Result:
    return verify(model if isinstance(model, Model) else load(model), **question)


def _counterexample(result: Result, verdict: Verdict) -> str:
    """An observation with both its sides, as indented lines."""
    lines = [f"observation: {show(verdict.observation)}"]
    if verdict.leakage:
        lines.append(f"leakage: {verdict.leakage}")
    for name, side in (("secret", verdict.secret), ("public", verdict.public)):
        if side is None:
            lines.append(f"{name} side: {result.question.impossible}")
            continue
        lines += [f"{name} side:", f"  witness: {str(side.witness) or '(nothing fires)'}"]
        if verdict.leakage:
            lines += [f"  weight: {to_text(side.weight)}", f"  posterior: {_mixture(side)}"]
    return "".join(f"\n  {line}" for line in lines)


def _mixture(side: Side) -> str:
    """A posterior in one line."""
    terms = [f"{to_text(term.weight)} [{' '.join(term.stabilizers) or 'maximally mixed'}]" for term in side.state]
    terms += [f"{to_text(value)} <{string}>" for string, value in (side.paulis or {}).items()]
    if len(terms) > _MAX_TERMS:
        terms[_MAX_TERMS:] = [f"{len(terms) - _MAX_TERMS} more"]
    return " + ".join(terms)
