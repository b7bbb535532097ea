"""Curves on two axes. Positions are percentages, so a plot fills any width while its text keeps its size."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import ceil, floor, log10
from statistics import median
from typing import NamedTuple

from ..rationals import display
from .markup import Markup, join, tag

COLOURS = 6  # as in plot.css
_DOTS = 41  # a curve of more points is a plain line
_TICKS = 5

Spot = tuple[float, float]


class Curve(NamedTuple):
    """A line through some spots. One without a name is not in the key."""

    name: str
    spots: Sequence[Spot | None]  # None leaves a gap


class Mark(NamedTuple):
    """A spot that is pointed out, with a text."""

    text: str
    spot: Spot


class _Scale:
    """The scale of one axis, with its `ticks`.

    It is logarithmic where most of the values would otherwise crowd at its start. Else one with a `base` goes from
    there to a round number, and one without spans its values.
    """

    def __init__(self, values: Sequence[float], base: float | None = None) -> None:
        low, high = min(values), max(values)
        self._logarithmic = low > 0 and 1000 * low <= high and 25 * median(values) < high
        if self._logarithmic:
            self._low, self._high = float(floor(log10(low))), float(ceil(log10(high)))
            step = float(ceil((self._high - self._low) / _TICKS))
        else:
            low = low if base is None else min(low, base)
            span = high - low or abs(high) or 1
            power = 10.0 ** floor(log10(span / _TICKS))
            step = next(power * factor for factor in (1, 2, 5, 10, 20) if span <= (_TICKS + 1) * power * factor)
            if base is None and span > 1 and all(value % 1 == 0 for value in values):
                step = max(step, 1)
            self._low = low - low % step if low % step < span / 20 else low
            self._high = low + span if base is None else ceil((low + span) / step - 1e-9) * step
        steps = range(ceil(self._low / step - 1e-9), floor(self._high / step + 1e-9) + 1)
        self.ticks = [10 ** (i * step) if self._logarithmic else i * step for i in steps]

    def share(self, value: float) -> float:
        """Where a value lies on the axis, in percent."""
        return 100 * ((log10(value) if self._logarithmic else value) - self._low) / (self._high - self._low)


class _Frame(NamedTuple):
    """Both scales, which turn values into positions in the picture."""

    across: _Scale
    up: _Scale

    def x(self, value: float) -> str:
        return f"{self.across.share(value):.2f}%"

    def y(self, value: float) -> str:
        return f"{100 - self.up.share(value):.2f}%"


def plot(
    x_title: str,
    y_title: str,
    curves: Sequence[Curve],
    epsilon: Fraction | None = None,
    mark: Mark | None = None,
    base: float = 0,
) -> Markup | None:
    """A picture of curves, with epsilon and one point marked.

    `base` is the lowest height that is possible. Curves that all coincide are drawn once, in the last colour.
    """
    spots = [spot for curve in curves for spot in curve.spots if spot]
    if not spots:
        return None
    xs, ys = zip(*spots, strict=True)
    heights = [*ys, float(epsilon)] if epsilon is not None else ys
    frame = _Frame(_Scale(xs), _Scale(heights, base))
    coloured = dict(enumerate(curves))
    if len(curves) > 1 and all(curve.spots == curves[0].spots for curve in curves):
        coloured = {COLOURS - 1: Curve("all curves coincide", curves[0].spots)}
    drawing = (
        _grid(frame),
        None if epsilon is None else _allowed(frame, epsilon),
        (tag(f"g.colour-{i}", _curve(frame, curve.spots)) for i, curve in coloured.items()),
        mark and _mark(frame, mark),
    )
    keys = [tag(f"li.colour-{i}", curve.name) for i, curve in coloured.items() if curve.name]
    if epsilon is not None:
        keys.append(tag("li.epsilon", f"ε = {display(epsilon)}"))
    return tag(
        "div.plot",
        tag("div.top", tag("b", y_title), tag("ul", keys)),
        tag("svg", drawing, role="img", aria_label=f"{y_title} against {x_title}"),
        tag("p", x_title),
    )


def _grid(frame: _Frame) -> Iterator[Markup]:
    """Draws a line and a number at each tick of both scales."""
    for tick in frame.up.ticks:
        yield tag("line.grid", x1="0", x2="100%", y1=frame.y(tick), y2=frame.y(tick))
        yield tag("text.tick.end", f"{tick:g}", x=-8, y=frame.y(tick))
    for tick in frame.across.ticks:
        yield tag("line.grid", x1=frame.x(tick), x2=frame.x(tick), y1="0", y2="100%")
        yield tag("text.tick", f"{tick:.9g}", x=frame.x(tick), y="100%", dy=14)


def _allowed(frame: _Frame, epsilon: Fraction) -> Markup:
    """Draws epsilon."""
    level, height = frame.y(float(epsilon)), f"{frame.up.share(float(epsilon)):.2f}%"
    return join(
        tag("rect.allowed", y=level, width="100%", height=height),
        tag("line.epsilon", x1="0", x2="100%", y1=level, y2=level),
    )


def _curve(frame: _Frame, spots: Sequence[Spot | None]) -> Iterator[Markup]:
    """Draws a line, and a dot at each spot if they are few."""
    moves = []
    for before, spot in zip([None, *spots], spots, strict=False):
        if spot:
            moves.append(f"{'L' if before else 'M'}{frame.across.share(spot[0]):.2f} {-frame.up.share(spot[1]):.2f}")
    # A path takes no percentages, so it is stretched.
    yield tag("svg", tag("path.curve", d="".join(moves)), viewBox="0 -100 100 100", preserveAspectRatio="none")
    if len(moves) <= _DOTS:
        yield from (tag("circle.dot", cx=frame.x(spot[0]), cy=frame.y(spot[1]), r=2.5) for spot in spots if spot)


def _mark(frame: _Frame, mark: Mark) -> Markup:
    """Draws the mark, with its text on the side that has more room."""
    x, y = frame.x(mark.spot[0]), frame.y(mark.spot[1])
    side, offset = ("end", -6) if frame.across.share(mark.spot[0]) > 50 else ("start", 6)
    return join(
        tag("line.chosen", x1=x, x2=x, y1="0", y2="100%"),
        tag("circle.chosen", cx=x, cy=y, r=4),
        tag(f"text.chosen.{side}", mark.text, x=x, dx=offset, y=12),
    )
