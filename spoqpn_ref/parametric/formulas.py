"""A question's numbers as functions of one constant: the ordinary search, run on a number that varies."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import pairwise
from typing import cast

import sympy

from ..errors import InputError, LimitError
from ..language.reader import with_constants
from ..language.wording import quote
from ..leakage.distance import Distance
from ..model.caveats import Caveat
from ..model.net import Model
from ..model.programs import Coin, Mix, PauliNoise
from ..model.question import Question
from ..progress import Progress, quiet
from ..rationals import display
from ..verification.answer import answer_question
from ..verification.results import Result
from . import spelling
from .checks import check
from .grid import value_of
from .intervals import OpenInterval, integral
from .norms import Quantity, RadicalSum, largest, plain, total, trace_norm
from .points import Point
from .results import Formula, Sweep
from .varying import RationalFunction, Varying

_NUDGE = Fraction(1, 10_007)
_ODDS = Caveat(  # in place of a result's, whose figure holds for only one value of the constant
    "odds",
    "this leakage ignores how likely each log is on each side, and for some values the odds of the logs alone leak "
    "more than epsilon",
    "Ask --overall",
)
_FEW_REGISTERS = 4
_ZERO, _ONE, _HALF = Fraction(0), Fraction(1), RationalFunction.of(Fraction(1, 2))

Pieces = list[tuple[OpenInterval, RadicalSum]]


def derive(model: Model, name: str, ask: Callable[[Model], Question], max_nodes: int, progress: Progress) -> Formula:
    own, own_question = value_of(model, name), ask(model)
    varying, question = _varying(model, name, ask)
    if question.classical or question.robust or question.depth == "all":
        raise InputError("there is no formula for the classical question, the robust bound or every depth. Use sweep")
    if question.identify:
        raise InputError("there is no formula for the best guess of `identify`. Use sweep")
    if not varying.stabilizer:
        raise InputError("there is no formula for a model with damping or gates that are not Clifford. Use sweep")
    chances = {each for each in _chances(varying, question) if isinstance(each, Varying)}
    if not chances:
        raise InputError(f"there is no formula in {quote(name)}: no probability and no weight depends on it")
    result = _answer(varying, question, max_nodes, progress)
    progress("working out the formula")
    weights = [side.weight for each in result.observations for side in (each.secret, each.public) if side]
    # Inside it the same runs exist throughout, and the loops that count converge: a sum diverges at a pole.
    ratios = {RationalFunction.of(each) for each in (*chances, *weights) if isinstance(each, Varying)}
    whole = OpenInterval.around(value_of(varying, name), {integral(part) for ratio in ratios for part in ratio})
    pieces = {title: _pieces(quantity, whole) for title, quantity in _quantities(result).items()}
    x = sympy.Symbol(name)
    functions = {title: _piecewise(each, x) for title, each in pieces.items()}

    points: list[Point] = []

    def exact(at: Fraction) -> dict[str, Distance]:
        progress(f"checking the formula at {name} = {display(at)}")
        there = model if at == own else with_constants(model, {name: at})
        asked = replace(ask(there), engine=result.engine)
        points.append(Point.of({name: at}, _answer(there, asked, max_nodes, quiet)))
        return points[-1].numbers

    breaks = {whole.low, *(interval.high for each in pieces.values() for interval, _ in each)}
    checked = check(functions, x, breaks, own, exact)
    ends = (spelling.number(end, x) for end in (whole.low, whole.high))
    valid = sympy.Interval(*ends, whole.low.value not in checked, whole.high.value not in checked)
    odds = [str(each) for each in result.caveats if each.name == "odds"]
    warnings = tuple(str(_ODDS) if each in odds else each for each in result.warnings)
    caveats = _caveats(result, [point for point in points if point.constants[name] in checked])
    fixed = {other: value for other, value in varying.constants if not isinstance(value, Varying)}
    return Formula(model, own_question, fixed, x, valid, functions, tuple(checked), warnings, caveats, result.notes)


def _caveats(result: Result, points: list[Point]) -> tuple[Caveat, ...]:
    """The caveats of the checked points, which have exact figures, and any other that the functions have."""
    at_points = {each.name: each for each in Sweep(result.model, tuple(points)).caveats}
    found = {each.name: each for each in result.caveats} | at_points
    return tuple(_ODDS if name == "odds" else each for name, each in found.items())


def _varying(model: Model, name: str, ask: Callable[[Model], Question]) -> tuple[Model, Question]:
    """The constant poses as a value beside its own, which may be whole, or at an end of its range."""
    own = value_of(model, name)
    for nudge in _NUDGE, -_NUDGE:
        with suppress(InputError):
            varying = with_constants(model, {name: Varying(own + nudge * (abs(own) or _NUDGE))})
            return varying, ask(varying)
    raise InputError(
        f"there is no formula in {quote(name)}: the model needs it to be whole, as a size, an index or a power, "
        "or takes `//` or `%` of it. Name a probability or a weight, or use sweep"
    )


def _answer(model: Model, question: Question, max_nodes: int, progress: Progress) -> Result:
    """A formula shows no states, and a few Paulis are far less work to follow."""
    answer = partial(answer_question, model, max_nodes=max_nodes, progress=progress, witnesses=False)
    if not question.engine and len(model.attacker) <= _FEW_REGISTERS:
        with suppress(LimitError):
            return answer(replace(question, engine="paulis"))
    return answer(question)


def _chances(model: Model, question: Question) -> Iterator[Fraction]:
    for _, strength in question.policy.masks if question.policy else ():
        yield from (strength, 1 - strength)
    yield from (transition.weight for transition in model.transitions)
    for program in model.programs:
        for operation in program.operations:
            if isinstance(operation, PauliNoise):
                yield from (chance for _, chance in operation.errors)
            elif isinstance(operation, Coin | Mix):
                yield from (operation.probability, 1 - operation.probability)


def _quantities(result: Result) -> dict[str, Quantity]:
    """By the titles of `Point.numbers`."""
    quantities = {}
    if result.leakage:
        quantities["leakage"] = _largest_leakage(result) if result.structurally_opaque else _rational(_ONE)
    if result.overall:
        quantities |= _overall(result)
    return quantities | {f"P({name})": _rational(share.lower) for name, share in result.probabilities.items()}


def _rational(value: Fraction) -> Quantity:
    return lambda _: plain(RationalFunction.of(value))


def _largest_leakage(result: Result) -> Quantity:
    norms = [trace_norm(each.secret, each.public, _ONE, _ONE) for each in result.observations if each.secret]
    return lambda at: total([(_HALF, largest([plain(RationalFunction.of(0)), *(norm(at) for norm in norms)], at))])


def _overall(result: Result) -> dict[str, Quantity]:
    sides = [(each.secret, each.public) for each in result.observations]
    weights = [[cast(Fraction, side.weight) if side else _ZERO for side in pair] for pair in sides]
    secret, public = (sum(column, _ZERO) for column in zip(*weights, strict=True))
    both = secret + public

    def half_sum(offset: Fraction, secret_unit: Fraction, public_unit: Fraction) -> Quantity:
        norms = [
            trace_norm(*pair, a / secret_unit, b / public_unit) for pair, (a, b) in zip(sides, weights, strict=True)
        ]
        return lambda at: total(
            (_HALF, part) for part in [plain(RationalFunction.of(offset)), *(norm(at) for norm in norms)]
        )

    return {
        "overall leakage": half_sum(_ZERO, secret, public) if secret and public else _rational(Fraction(bool(secret))),
        "guess": half_sum(_ONE, both, both),
        "prior": lambda at: largest(
            [plain(RationalFunction.of(secret / both)), plain(RationalFunction.of(public / both))], at
        ),
    }


def _pieces(quantity: Quantity, whole: OpenInterval) -> Pieces:
    """Cut wherever a sign that matters changes at a rational point, and joined where that changed nothing."""
    pieces: Pieces = []
    waiting = [OpenInterval(whole.low, whole.high)]
    while waiting:
        interval = waiting.pop()
        value = quantity(interval)
        if interval.cuts:
            ends = [interval.low, *sorted(interval.cuts), interval.high]
            waiting += reversed([OpenInterval(low, high) for low, high in pairwise(ends)])
        elif pieces and pieces[-1][1] == value:
            pieces[-1][0].high = interval.high
        else:
            pieces.append((interval, value))
    return pieces


def _piecewise(pieces: Pieces, x: sympy.Symbol) -> sympy.Expr:
    *inner, last = [spelling.expression(value, x) for _, value in pieces]
    cases = [(each, x <= spelling.number(interval.high, x)) for each, (interval, _) in zip(inner, pieces, strict=False)]
    return sympy.Piecewise(*cases, (last, True), evaluate=False) if cases else last
