"""The moves of the graph as linear maps on Pauli strings."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from ..explore.firing import Firing
from ..explore.linear import ONE
from ..explore.nodes import Move
from .adjoints import Adjoint, Transfer
from .layout import Layout
from .programs import Choice, CompiledProgram
from .steering import FiringCase, Steering
from .strings import PauliString


@dataclass(eq=False, repr=False)
class PauliMove:
    """One variant of a move, with the adjoint that pulls strings back through it.

    The adjoint also puts in |0> for each register that comes to life here. So nothing but the identity gets to the
    root.
    """

    firing: Firing
    case: FiringCase
    compiled: CompiledProgram
    adjoint: Adjoint
    lost: PauliString  # the columns of the registers that it forgets
    targets: dict[Choice, int]  # of the edges in scope
    weight: Fraction  # the transition's, or under the scheduler its share of all that are enabled
    factor: Fraction  # that, times the chance of the variant

    def transfer(self, strings: frozenset[PauliString]) -> Transfer:
        """The map that gives the values of these strings after any of its edges."""
        return self.adjoint.transfer(self.compiled.demand(strings))


def pauli_moves(steering: Steering, layout: Layout, number: int, bits: int, moves: list[Move]) -> Iterator[PauliMove]:
    """Yields those of a node with these bits. A variant that has no edge in scope is left out."""
    for move in moves:
        firing = move.firing
        reached = {edge.outcomes: to for edge, to in zip(move.edges, move.targets, strict=True) if to is not None}
        if not reached:
            continue
        born, lost = layout.born(number, move), layout.lost(number, move)
        weight = _times(firing.transition.weight, move.scale)
        for case in steering.cases(firing, bits & firing.named_bits):
            edges = case.edges.items()
            if targets := {choice: reached[edge.outcomes] for choice, edge in edges if edge.outcomes in reached}:
                compiled = steering.compiled(case.residual, layout.compiler)
                factor = _times(weight, case.variant.chance)
                yield PauliMove(firing, case, compiled, compiled.adjoint(born), lost, targets, weight, factor)


def _times(a: Fraction, b: Fraction) -> Fraction:
    """The product. Mostly one of them is 1, and multiplying fractions is slow."""
    return a if b is ONE else b if a == 1 else a * b
