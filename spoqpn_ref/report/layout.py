"""Graphviz places boxes and routes arrows. It is given sizes only: no text of a model, and so no font, reaches it."""

from collections.abc import Iterable, Sequence
from math import hypot
from typing import Literal, NamedTuple

import pygraphviz

from .markup import Markup, picture, tag, text_width

_POINTS = 72  # in an inch
_MARGIN = 6
_LINE = 14
_ARROW = 7  # the gap that Graphviz leaves for a head of size 0.7

Position = tuple[float, float]


class DrawnNode(NamedTuple):
    """A box or an oval, with its lines of text."""

    shape: Literal["box", "ellipse"]
    classes: str
    lines: Sequence[tuple[str, str]]  # each with its own class

    @property
    def size(self) -> Position:
        width = max(text_width(line) for line, _ in self.lines)
        if self.shape == "ellipse":
            return max(1.1 * width + 16, 30), 30
        return width + 16, _LINE * len(self.lines) + 10


def draw(description: str, nodes: Sequence[DrawnNode], arrows: Iterable[tuple[int, int]], direction: str) -> Markup:
    """Lays out a graph, and draws it as a picture."""
    graph = pygraphviz.AGraph(directed=True, rankdir=direction, ranksep=0.3, nodesep=0.3)
    for number, node in enumerate(nodes):
        width, height = (round(length / _POINTS, 3) for length in node.size)
        graph.add_node(number, label="", shape=node.shape, fixedsize="true", width=width, height=height)
    graph.add_edges_from(arrows, arrowsize=_ARROW / 10)
    (_, _, *extent), *rows = map(str.split, graph.draw(format="plain", prog="dot").decode().splitlines())
    width, height = (float(inches) * _POINTS + 2 * _MARGIN for inches in extent)

    def points(words: list[str]) -> list[Position]:
        """Graphviz's coordinates, in inches and upwards, as positions in the picture."""
        lengths = [float(inches) * _POINTS + _MARGIN for inches in words]
        return [(x, height - y) for x, y in zip(lengths[::2], lengths[1::2], strict=True)]

    return picture(
        description,
        width,
        height,
        (_arrow(points(row[4 : 4 + 2 * int(row[3])])) for row in rows if row[0] == "edge"),
        (_node(nodes[int(row[1])], *points(row[2:4])) for row in rows if row[0] == "node"),
    )


def _node(node: DrawnNode, centre: Position) -> Markup:
    """Draws a node's outline and its text around the centre that Graphviz chose."""
    (x, y), (width, height) = centre, node.size
    if node.shape == "ellipse":
        outline = tag("ellipse", cx=x, cy=y, rx=width / 2, ry=height / 2)
    else:
        outline = tag("rect", x=x - width / 2, y=y - height / 2, width=width, height=height, rx=2)
    top = y - _LINE * (len(node.lines) - 1) / 2
    lines = (tag(f"text.{kind}", line, x=x, y=top + i * _LINE) for i, (line, kind) in enumerate(node.lines))
    return tag(f"g.node.{node.classes}", outline, lines)


def _arrow(spline: list[Position]) -> Markup:
    """Draws an arrow along one of Graphviz's splines, with a head in the direction of its end."""
    x, y = spline[-1]
    dx, dy = next(((x - a, y - b) for a, b in reversed(spline) if hypot(x - a, y - b) > 0.1), (0, 1))
    dx, dy = (_ARROW * part / hypot(dx, dy) for part in (dx, dy))
    head = [(x + dx, y + dy), (x - 0.4 * dy, y + 0.4 * dx), (x + 0.4 * dy, y - 0.4 * dx)]
    path = f"M{_written(spline[:1])}C{_written(spline[1:])}"
    return tag("g.arrow", tag("path", d=path), tag("polygon", points=_written(head)))


def _written(points: Iterable[Position]) -> str:
    return " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
