"""What `sweep`, `threshold` and `formula` return."""

from __future__ import annotations

import builtins
import csv
import io
import keyword
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import TYPE_CHECKING

from ..leakage.distance import Distance
from ..model.caveats import Caveat
from ..model.net import Model
from ..model.question import Question
from ..notebooks import Displayed
from ..rationals import approximate, to_text
from . import decimals
from .points import Constants, Point, setting

if TYPE_CHECKING:
    import sympy

_CSV_DIGITS = 15


@dataclass(frozen=True)
class Sweep(Displayed):
    """The points of a grid. One that was interrupted is not `complete`, and has those that were finished."""

    model: Model = field(repr=False)
    points: tuple[Point, ...]
    complete: bool = True

    @property
    def opaque(self) -> bool:
        """Whether every point is known to be opaque."""
        return self.complete and all(point.opaque for point in self.points)

    @property
    def fixed(self) -> Constants:
        """The model's other constants, but for those that follow the swept ones."""
        everywhere = set(self.model.constants).intersection(*(p.all_constants for p in self.points if p.question))
        return {n: v for n, v in self.model.constants if (n, v) in everywhere and n not in self.points[0].constants}

    @property
    def titles(self) -> list[str]:
        """The titles of the points' numbers. With a secret, the first is the one that epsilon bounds."""
        return list(dict.fromkeys(title for point in self.points for title in point.numbers))

    @property
    def warnings(self) -> tuple[str, ...]:
        return _located([(point, warning) for point in self.points for warning in point.warnings], len(self.points))

    @property
    def caveats(self) -> tuple[Caveat, ...]:
        """Each caveat once, as its first point has it, with where it applies."""
        return self._first_of_each([(caveat.name, point, caveat) for point in self.points for caveat in point.caveats])

    @property
    def notes(self) -> tuple[Caveat, ...]:
        return self._first_of_each([(note.finding, point, note) for point in self.points for note in point.notes])

    def _first_of_each(self, found: Iterable[tuple[str, Point, Caveat]]) -> tuple[Caveat, ...]:
        """One for each key. Its finding names the first point, unless it is word for word that of all."""
        groups: dict[str, list[tuple[Point, Caveat]]] = {}
        for key, point, caveat in found:
            groups.setdefault(key, []).append((point, caveat))
        firsts = []
        for group in groups.values():
            (point, first), more = group[0], len(group) - 1
            if len(group) < len(self.points) or any(caveat != first for _, caveat in group):
                likewise = f", and likewise at {more:,} more" if more else ""
                first = replace(first, finding=f"at {setting(point.constants)}{likewise}: {first.finding}")
            firsts.append(first)
        return tuple(firsts)

    @property
    def refusals(self) -> tuple[str, ...]:
        """Why some points have no answer."""
        return _located([(point, point.refusal) for point in self.points if point.refusal], len(self.points))

    def constant_titles(self, *others: str) -> list[str]:
        """The columns of the swept constants, each unlike those of the numbers and these others."""
        taken = {*self.titles, *others}
        return [f"constants.{name}" if name in taken else name for name in self.points[0].constants]

    def to_json(self) -> dict[str, object]:
        return {"points": [point.to_json() for point in self.points]} | ({} if self.complete else {"complete": False})

    def to_csv(self) -> str:
        """A row for each point, for plotting. Numbers are rounded; of bounds that are far apart it has the upper."""
        text, titles = io.StringIO(), self.titles
        writer = csv.writer(text, lineterminator="\n")
        writer.writerow([*self.constant_titles("verdict"), "verdict", *titles])
        for point in self.points:
            numbers = (_rounded(point.numbers.get(title)) for title in titles)
            constants = (approximate(value, _CSV_DIGITS) for value in point.constants.values())
            writer.writerow([*constants, point.verdict, *numbers])
        return text.getvalue()


def _rounded(number: Distance | None) -> str:
    """A cell of the CSV file; empty for a number that the point lacks."""
    return approximate(decimals.upper_bound(number, _CSV_DIGITS), _CSV_DIGITS) if number else ""


def _located(messages: Sequence[tuple[Point, str]], everywhere: int) -> tuple[str, ...]:
    """Each message once, with where it arose."""
    places: dict[str, list[Point]] = {}
    for point, message in messages:
        places.setdefault(message, []).append(point)
    located = []
    for message, (first, *others) in places.items():
        more = f" and {len(others):,} more" if others else ""
        located.append(message if len(others) + 1 == everywhere else f"at {setting(first.constants)}{more}: {message}")
    return tuple(located)


@dataclass(frozen=True)
class Threshold(Displayed):
    """One crossing of epsilon; there may be others. `tried` has every point of the bisection."""

    constant: str
    opaque_at: Fraction
    leaks_at: Fraction
    tried: Sweep = field(repr=False)

    @property
    def ends(self) -> Sweep:
        """The two points beside the crossing."""
        values = self.opaque_at, self.leaks_at
        return Sweep(self.tried.model, tuple(p for p in self.tried.points if p.constants[self.constant] in values))

    @property
    def warnings(self) -> tuple[str, ...]:
        return self.ends.warnings

    @property
    def caveats(self) -> tuple[Caveat, ...]:
        return self.ends.caveats

    @property
    def notes(self) -> tuple[Caveat, ...]:
        return self.ends.notes

    def to_json(self) -> dict[str, object]:
        return {"opaque_at": to_text(self.opaque_at), "leaks_at": to_text(self.leaks_at)}

    def to_csv(self) -> str:
        return self.ends.to_csv()


@dataclass(frozen=True)
class Formula:
    """sympy expressions in `symbol`, which hold within `range`. They are checked, not audited."""

    model: Model = field(repr=False)
    question: Question = field(repr=False)
    fixed: Constants = field(repr=False, hash=False)  # the constants that do not depend on this one
    symbol: sympy.Symbol
    range: sympy.Interval
    functions: Mapping[str, sympy.Expr] = field(hash=False)  # by the titles of `Point.numbers`
    checked_at: tuple[Fraction, ...]
    warnings: tuple[str, ...]
    caveats: tuple[Caveat, ...] = ()
    notes: tuple[Caveat, ...] = ()

    @property
    def leakage(self) -> sympy.Expr:
        """The largest leakage; None for a model without a secret."""
        return self.functions.get("leakage")

    @property
    def overall(self) -> dict[str, sympy.Expr]:
        titles = {"leakage": "overall leakage", "guess": "guess", "prior": "prior"}
        return {key: self.functions[title] for key, title in titles.items() if self.question.overall}

    @property
    def probabilities(self) -> dict[str, sympy.Expr]:
        return {each.name: self.functions[f"P({each.name})"] for each in self.question.probabilities}

    def to_json(self) -> dict[str, object]:
        tables = {"overall": self.overall, "probabilities": self.probabilities}
        return {
            "constant": self.symbol.name,
            "range": self._text(self.range),
            **({} if self.leakage is None else {"leakage": self._text(self.leakage)}),
            **{key: {name: self._text(each) for name, each in table.items()} for key, table in tables.items() if table},
            "checked_at": list(map(to_text, self.checked_at)),
        }

    def _text(self, expression: sympy.Basic) -> str:
        """Text that sympify reads back, although it takes a bare `gamma` or `N` for its own function."""
        import sympy

        name = self.symbol.name
        if keyword.iskeyword(name) or hasattr(sympy, name) or hasattr(builtins, name):
            return re.sub(rf"\b{name}\b(?!\()", f"Symbol({name!r})", str(expression))
        return str(expression)
