"""The page of a sweep or a threshold. It draws no net, so it needs no extra."""

from collections.abc import Callable, Iterator
from fractions import Fraction

from ..language.wording import count
from ..parametric import decimals
from ..parametric.points import Point, setting
from ..parametric.results import Sweep, Threshold
from ..terminal import phrases
from ..terminal import sweeps as words
from .markup import (
    Content,
    Markup,
    code,
    document,
    facts,
    figure,
    folded,
    join,
    left_out,
    notebook_cell,
    section,
    table,
    tag,
)
from .plot import COLOURS, Curve, Mark, plot
from .summary import caveat, source

_OPEN_ROWS = 25
_ROWS = 500
_MESSAGES = 5
_WIDTH = 480
_LARGEST = Fraction(10**300)  # that floats can calculate with
_DIGITS = 4  # of a height in a plot
_MEANINGS = {
    "leakage": (
        "The largest trace distance of the attacker's states after secret and after public runs of one observation."
    ),
    "overall leakage": (
        "The trace distance of the attacker's whole views, log and registers, of secret and of public runs."
    ),
    "identify guess": "The share of the weight in which the attacker's best measurement names the value.",
}
_FOOTER = Markup(
    "Verdicts are exact; numbers are rounded for display, and lines only join the points. For an independent check, "
    f"write bundles with {code('--emit-cert FOLDER')} and give them to {code('spoqpn-audit')}."
)

Coordinate = Callable[[Point], float | None]


def sweep_page(answer: Sweep | Threshold) -> str:
    """The whole page, as HTML."""
    sweep = _sweep(answer)
    sections = _figures(answer), section("points", "Points", _table(sweep), source(sweep.model))
    return document(sweep.model.name, type(answer).__name__, "not audited", _summary(answer), sections, _FOOTER)


def fragment(answer: Sweep | Threshold) -> str:
    """What a notebook shows."""
    return notebook_cell(_sweep(answer).model.name, ["text.css", "plot.css"], _summary(answer), _figures(answer))


def _sweep(answer: Sweep | Threshold) -> Sweep:
    return answer.tried if isinstance(answer, Threshold) else answer


def _summary(answer: Sweep | Threshold) -> Markup:
    """The headline, the caveats, the question and any messages."""
    sweep, headline = _sweep(answer), words.headline(answer)
    shown = answer.ends if isinstance(answer, Threshold) else answer
    messages = [
        *(("No answer", each.partition("\n")[0]) for each in sweep.refusals),
        *(("Warning", each) for each in answer.warnings),
    ]
    rows = [(title.capitalize(), text) for title, text in words.facts(sweep)] + messages[:_MESSAGES]
    return join(
        tag(
            f"div.verdict.{words.tone(answer)}",
            tag("p.headline", tag("strong", headline[0].upper() + headline[1:])),
            tag("p", words.ONE_CROSSING) if isinstance(answer, Threshold) else None,
        ),
        (caveat("Caveat", sweep.model, each) for each in words.spelled_caveats(shown)),
        (caveat("Note", sweep.model, each) for each in shown.notes),
        facts((title, code(text) if title == "Secret" else phrases.clip(text, _WIDTH)) for title, text in rows),
        left_out(len(messages) - _MESSAGES, "message"),
    )


def _figures(answer: Sweep | Threshold) -> Iterator[Markup | None]:
    """The plot of the first number against the constant with the most values, and smaller ones of the others."""
    sweep = _sweep(answer)
    if not sweep.titles:
        return
    across = max(sweep.points[0].constants, key=lambda name: len({point.constants[name] for point in sweep.points}))
    series, left = _series(sweep, across)
    judged, *others = sweep.titles
    epsilons = {point.question.epsilon for point in sweep.points if point.question and point.leakage}
    epsilon = epsilons.pop() if len(epsilons) == 1 else None

    def draw(x_title: str, x: Coordinate, title: str, mark: Mark | None = None) -> Markup | None:
        y = _number(title)
        curves = [Curve(name, [_spot(x(point), y(point)) for point in points]) for name, points in series.items()]
        return plot(x_title, title, curves, epsilon if title == judged else None, mark, 0.5 if title == "guess" else 0)

    def constant(point: Point) -> float:
        return _drawable(point.constants[across])

    def varies(title: str) -> bool:
        return any(len(set(map(_number(title), points)) - {None}) > 1 for points in series.values())

    mark = None
    if isinstance(answer, Threshold):
        end = next(point for point in answer.ends.points if point.opaque)
        mark = Mark(setting(end.constants), (constant(end), _number(judged)(end) or 0))
    yield figure(draw(across, constant, judged, mark), _caption(judged, epsilon is not None))
    yield left_out(left, "curve")
    small = [draw(across, constant, title) for title in others if title != "leakage" and not title.endswith("prior")]
    small += [draw(title, _number(title), judged) for title in others if title.startswith("P(") and varies(title)]
    yield tag("div.plots", (tag("figure", each) for each in small))


def _series(sweep: Sweep, across: str) -> tuple[dict[str, list[Point]], int]:
    """The points for each value of the other constants, and how many such curves are left out."""
    series: dict[str, list[Point]] = {}
    for point in sorted(sweep.points, key=lambda point: point.constants[across]):
        others = {name: value for name, value in point.constants.items() if name != across}
        series.setdefault(setting(others), []).append(point)
    names = list(series)
    kept = dict.fromkeys(names[i * (len(names) - 1) // (COLOURS - 1)] for i in range(COLOURS))
    return {name: series[name] for name in kept}, len(names) - len(kept)


def _number(title: str) -> Coordinate:
    """The coordinate that is a point's number of this title."""
    return lambda point: (
        _drawable(decimals.upper_bound(point.numbers[title], _DIGITS)) if title in point.numbers else None
    )


def _drawable(value: Fraction) -> float:
    """The value as a float that a plot can calculate with."""
    return 0 if abs(value) * _LARGEST < 1 else float(max(-_LARGEST, min(value, _LARGEST)))


def _spot(x: float | None, y: float | None) -> tuple[float, float] | None:
    return None if x is None or y is None else (x, y)


def _caption(title: str, has_band: bool) -> str:
    meaning = _MEANINGS.get(title, "The share of the weight that counts in which the condition holds.")
    return meaning + (" The model is opaque at the points on or below the dashed line." if has_band else "")


def _table(sweep: Sweep) -> Content:
    """The table of the points, folded away if it is long."""
    rows = tag("div.numbers", table(list(map(_row, sweep.points[:_ROWS], words.cells(sweep)))))
    rest = left_out(len(sweep.points) - _ROWS, "point", "; --csv lists all")
    if len(sweep.points) <= _OPEN_ROWS:
        return rows
    return folded(f"The table of {count(len(sweep.points), 'point')}", rows, rest)


def _row(point: Point, cells: dict[str, str]) -> dict[str, Content]:
    return {"verdict": tag(f"b.{'good' if point.opaque else 'bad'}", point.verdict), **cells}
