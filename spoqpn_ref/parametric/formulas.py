"""A question's numbers as functions of one constant: the ordinary search, run on a number that varies."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple, cast

import sympy

from ..errors import InputError, LimitError
from ..language.reader import with_constants
from ..language.wording import quote
from ..leakage.distance import Distance
from ..leakage.measures import Sides
from ..model.caveats import Caveat
from ..model.net import Model
from ..model.programs import Coin, Mix, PauliNoise
from ..model.question import Engine, Question
from ..posterior.classes import classify
from ..posterior.masks import Masking
from ..posterior.sides import Side, sum_side
from ..progress import Progress, quiet
from ..rationals import display
from ..surds import Real
from ..verification.answer import answer_question, refuse_vacuous
from ..verification.engines import explore, with_engine
from ..verification.odds import require_answer, share
from . import spelling
from .checks import check
from .grid import value_of
from .intervals import OpenInterval, integral
from .norms import Piecewise, RadicalSum, largest, plain, total, trace_norm
from .points import Point
from .results import Formula, Sweep
from .varying import Varying, top_and_bottom

_NUDGE = Fraction(1, 10_007)
_ODDS = Caveat(  # in place of a result's, whose figure holds for only one value of the constant
    "odds",
    "this leakage ignores how likely each log is on each side, and for some values the odds of the logs alone leak "
    "more than epsilon",
    "Ask --overall",
)
_FEW_REGISTERS = 4
_ZERO, _ONE, _HALF = Fraction(0), Fraction(1), Fraction(1, 2)

Pieces = list[tuple[OpenInterval, RadicalSum]]


class _Sums(NamedTuple):
    """What the search gives, in numbers that may vary."""

    engine: Engine
    sides: list[Sides]  # of each observation
    shares: dict[str, Real]  # of the probabilities that were asked for


def derive(model: Model, name: str, ask: Callable[[Model], Question], max_nodes: int, progress: Progress) -> Formula:
    """The question's numbers as functions of the named constant. `ask` gives the question for a model."""
    own, own_question = value_of(model, name), ask(model)
    _require_formula(model, own_question)
    varying, question = _varying(model, name, ask)
    _require_formula(varying, question)
    chances = [each for each in _chances(varying, question) if isinstance(each, Varying)]
    if not chances:
        raise InputError(f"there is no formula in {quote(name)}: no probability and no weight depends on it")
    sums = _search(varying, question, max_nodes, progress)

    progress("working out the formula")
    weights = [_weight(side) for pair in sums.sides for side in pair if side]
    # Inside it the same runs exist throughout, and the loops that count converge: a sum diverges at a pole.
    polynomials = {integral(part) for each in {*chances, *weights} for part in top_and_bottom(each)}
    whole = OpenInterval.around(cast(Varying, value_of(varying, name)).point, polynomials)
    quantities = _quantities(sums, question, model.has_secret)
    pieces = {title: _pieces(quantity, whole) for title, quantity in quantities.items()}
    x = sympy.Symbol(name)
    functions = {title: _piecewise(each, x) for title, each in pieces.items()}

    points: dict[Fraction, Point] = {}

    def exact(at: Fraction) -> dict[str, Distance]:
        progress(f"checking the formula at {name} = {display(at)}")
        there = model if at == own else with_constants(model, {name: at})
        result = answer_question(there, replace(ask(there), engine=sums.engine), max_nodes, quiet)
        points[at] = Point.of({name: at}, result)
        return points[at].numbers

    breaks = {whole.low, *(interval.high for each in pieces.values() for interval, _ in each)}
    checked = check(functions, x, breaks, own, exact)
    ends = (spelling.number(end, x) for end in (whole.low, whole.high))
    valid = sympy.Interval(*ends, whole.low.value not in checked, whole.high.value not in checked)
    fixed = {other: value for other, value in varying.constants if not isinstance(value, Varying)}
    inner = Sweep(model, tuple(points[at] for at in checked if whole.low.value < at < whole.high.value))
    return Formula(model, own_question, fixed, x, valid, functions, tuple(checked), *_messages(inner))


def _require_formula(model: Model, question: Question) -> None:
    """Refuses the questions and models that have no formula."""
    if question.classical or question.robust or question.depth == "all":
        raise InputError("there is no formula for the classical question, the robust bound or every depth. Use sweep")
    if question.identify:
        raise InputError("there is no formula for the best guess of `identify`. Use sweep")
    if not model.stabilizer:
        raise InputError("there is no formula for a model with damping or gates that are not Clifford. Use sweep")


def _varying(model: Model, name: str, ask: Callable[[Model], Question]) -> tuple[Model, Question]:
    """The model and its question with the constant varying. Its sample is beside its own value, which may be an end."""
    own = value_of(model, name)
    for nudge in _NUDGE, -_NUDGE:
        with suppress(InputError):
            # To the reader and the engines it is a Fraction, but for where they ask.
            varying = with_constants(model, {name: cast(Fraction, Varying(own + nudge * (abs(own) or _NUDGE)))})
            return varying, ask(varying)
    raise InputError(
        f"there is no formula in {quote(name)}: the model needs it to be whole, as a size, an index or a power, "
        "or takes `//` or `%` of it, or has it in an angle or a comparison. "
        "Name a probability or a weight, or use sweep"
    )


def _search(model: Model, question: Question, max_nodes: int, progress: Progress) -> _Sums:
    """Explores the model and sums its sides. It judges nothing, as no verdict holds for all values."""

    def sums(asked: Question) -> _Sums:
        graph = explore(model, asked, max_nodes=max_nodes, progress=progress)
        classes = classify(graph, asked.observations)
        refuse_vacuous(model, asked, classes)
        require_answer(graph, classes, asked)
        masking = Masking(model, asked.policy)
        sides = [(sum_side(graph, a, masking), sum_side(graph, b, masking)) for a, b in classes.values()]
        return _Sums(graph.engine, sides, {each.name: share(graph, classes, each) for each in asked.probabilities})

    if not question.engine and len(model.attacker) <= _FEW_REGISTERS:  # a few Paulis are far less work than states
        with suppress(LimitError):
            return sums(replace(question, engine="paulis"))
    return with_engine(model, question, sums)


def _messages(inner: Sweep) -> tuple[tuple[str, ...], tuple[Caveat, ...], tuple[Caveat, ...]]:
    """The warnings, caveats and notes of exact results inside the range, where the same runs exist throughout."""
    odds = {str(caveat) for point in inner.points for caveat in point.caveats if caveat.name == "odds"}
    warnings = (str(_ODDS) if each in odds else each for point in inner.points for each in point.warnings)
    caveats = (_ODDS if caveat.name == "odds" else caveat for caveat in inner.caveats)
    return tuple(dict.fromkeys(warnings)), tuple(caveats), inner.notes


def _chances(model: Model, question: Question) -> Iterator[Fraction]:
    """Every probability and weight in the model and the policy, and the complement of each probability."""
    for _, strength in question.policy.masks if question.policy else ():
        yield from (strength, 1 - strength)
    yield from (transition.weight for transition in model.transitions)
    for program in model.programs:
        for operation in program.operations:
            if isinstance(operation, PauliNoise):
                yield from (chance for _, chance in operation.errors)
            elif isinstance(operation, Coin | Mix):
                yield from (operation.probability, 1 - operation.probability)


def _quantities(sums: _Sums, question: Question, has_secret: bool) -> dict[str, Piecewise]:
    """The numbers that were asked for, by the titles of `Point.numbers`."""
    quantities = {"leakage": _largest_leakage(sums.sides)} if has_secret else {}
    if question.overall:
        quantities |= _overall(sums.sides)
    return quantities | {f"P({name})": _rational(each) for name, each in sums.shares.items()}


def _rational(value: Real) -> Piecewise:
    """The quantity that is one rational function on every interval."""
    return lambda _: plain(cast(Fraction, value))


def _weight(side: Side | None) -> Fraction:
    """A side's weight, which may vary but has no root; 0 if the side is missing."""
    return cast(Fraction, side.weight) if side else _ZERO


def _largest_leakage(sides: list[Sides]) -> Piecewise:
    """The largest leakage of any observation."""
    if any(secret and not public for secret, public in sides):
        return _rational(_ONE)
    norms = [trace_norm(secret, public, _ONE, _ONE) for secret, public in sides if secret]
    return lambda at: total([(_HALF, largest([plain(_ZERO), *(norm(at) for norm in norms)], at))])


def _overall(sides: list[Sides]) -> dict[str, Piecewise]:
    """The three figures of the whole view."""
    secret, public = (sum(map(_weight, column), _ZERO) for column in zip(*sides, strict=True))
    both = secret + public

    def half_sum(offset: Fraction, secret_unit: Fraction, public_unit: Fraction) -> Piecewise:
        norms = [trace_norm(a, b, _weight(a) / secret_unit, _weight(b) / public_unit) for a, b in sides]
        return lambda at: total((_HALF, part) for part in [plain(offset), *(norm(at) for norm in norms)])

    return {
        "overall leakage": half_sum(_ZERO, secret, public) if secret and public else _rational(Fraction(bool(secret))),
        "guess": half_sum(_ONE, both, both),
        "prior": lambda at: largest([plain(secret / both), plain(public / both)], at),
    }


def _pieces(quantity: Piecewise, whole: OpenInterval) -> Pieces:
    """The quantity piece by piece: cut where a sign changes at a rational point, and joined where that did nothing."""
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
    """The pieces as one sympy expression. Each but the last holds up to its upper end."""
    *inner, last = [spelling.expression(value, x) for _, value in pieces]
    cases = [(each, x <= spelling.number(interval.high, x)) for each, (interval, _) in zip(inner, pieces, strict=False)]
    return sympy.Piecewise(*cases, (last, True), evaluate=False) if cases else last
