"""Hypothesis strategies. Hypothesis is imported when one is made, so that the assertions work without it."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..language.reader import build
from ..model.net import Model
from .dice import Dice
from .random_models import random_table
from .random_nets import Document, Features, ScopeKind

if TYPE_CHECKING:
    from hypothesis.strategies import DrawFn, SearchStrategy


def model_tables(
    *,
    loops: bool = False,
    diagonal: bool = False,
    enforce: bool = False,
    scope: ScopeKind | None = None,
    rotations: bool = False,
    odds: bool = False,
    counters: bool = False,
) -> SearchStrategy[Document]:
    """Small valid models, as the dictionaries that their JSON files would hold.

    `loops` adds silent retry loops that converge. `diagonal` keeps every state diagonal in the computational basis.
    `enforce` adds an `enforce` table. `scope` fixes what is asked about: "all" observations, those up to a "depth", or
    "listed" ones, of which the first can happen.

    `rotations` adds rotations, damping and gates that are not Clifford. `odds` lets the attacker read bits or a log,
    and asks about finished runs, the whole view and probabilities. With either, `verify` may refuse a question.
    `counters` adds a counter that transitions set, and that the secret and perhaps a label and a guard read.
    """
    from hypothesis import strategies

    @strategies.composite
    def tables(draw: DrawFn) -> Document:
        dice = Dice(lambda count: draw(strategies.integers(0, count - 1)))
        return random_table(dice, Features(loops, diagonal, enforce, scope, rotations, odds, counters))

    return tables()


def models(
    *,
    loops: bool = False,
    diagonal: bool = False,
    enforce: bool = False,
    scope: ScopeKind | None = None,
    rotations: bool = False,
    odds: bool = False,
    counters: bool = False,
) -> SearchStrategy[Model]:
    """The models of `model_tables`, ready for `verify`."""
    return model_tables(
        loops=loops, diagonal=diagonal, enforce=enforce, scope=scope, rotations=rotations, odds=odds, counters=counters
    ).map(build)
