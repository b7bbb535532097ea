"""The moves of the graph as linear maps on Pauli strings."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cache

from ..explore.firing import Firing
from ..explore.graph import Move
from ..explore.linear import ONE
from .adjoints import Adjoint, Transfer
from .layout import Layout
from .programs import Choice, CompiledProgram
from .steering import Case, Steering
from .strings import PauliString, PauliSum


@dataclass(eq=False, slots=True)
class PauliMove:
    """One variant of a move, with the adjoint that pulls strings back through it.

    The adjoint also puts in |0> for each register that comes to life here. So nothing but the identity gets to the
    root.
    """

    firing: Firing
    bits: int  # those of its node that the firing names
    case: Case
    compiled: CompiledProgram
    adjoint: Adjoint
    lost: PauliString  # the columns of the registers that it forgets
    targets: dict[Choice, int]  # of the edges in scope
    weight: Fraction  # the transition's, or under the scheduler its share of all that are enabled
    factor: Fraction  # that, times the chance of the variant

    def transfer(self, strings: frozenset[PauliString]) -> Transfer:
        """The map that gives the values of these strings after any of its edges."""
        return self.adjoint.transfer(self.compiled.demand(strings))

    def pull(self, choice: Choice, operator: PauliSum) -> PauliSum:
        """Pulls an operator back through one edge, up to a positive factor."""
        return self.adjoint.pull(self.compiled.restricted(operator, choice))


class PauliMoves:
    """Makes them from the moves that the search has found."""

    def __init__(self, steering: Steering, layout: Layout) -> None:
        self._steering, self._layout = steering, layout
        self._mask = cache(layout.mask)

    def of(self, number: int, bits: int, moves: Iterable[Move]) -> Iterator[PauliMove]:
        """Yields those of a node with these bits. A variant that has no edge in scope is left out."""
        steering, layout = self._steering, self._layout
        for move in moves:
            firing, named = move.firing, bits & move.firing.named_bits
            reached = {edge.outcomes: to for edge, to in zip(move.edges, move.targets, strict=True) if to is not None}
            if not reached:
                continue
            born, lost = self._mask(layout.born(number, move)), self._mask(layout.lost(number, move))
            weight = firing.transition.weight if move.scale is ONE else firing.transition.weight * move.scale
            plain = weight == 1
            for case in steering.cases(firing, named):
                ends = ((choice, reached.get(steering.settings(firing, after))) for choice, after in case.ends.items())
                if targets := {choice: to for choice, to in ends if to is not None}:
                    compiled = steering.compiled(firing, case.variant, layout.columns)
                    factor = case.variant.chance if plain else weight * case.variant.chance
                    yield PauliMove(
                        firing, named, case, compiled, compiled.adjoint(born), lost, targets, weight, factor
                    )
