"""Finding one configuration of a node."""

from ..model.runs import Run, Step
from .layout import Layout
from .paths import CERTAIN, PathEdge, Paths
from .replay import StabilizerWalk
from .steering import Steering
from .strings import PauliSum


class Witnesses:
    """Finds a path of positive weight to a node, and the outcomes along it.

    A stabilizer model's witness has all its outcomes. Another's has the control bits and counters that each step
    writes. Most shortest paths are possible, and witnesses share their beginnings, so those are tried first.
    """

    def __init__(self, steering: Steering, layout: Layout, paths: Paths) -> None:
        self._paths = paths
        self._walk = StabilizerWalk(steering, layout) if steering.net.model.stabilizer else None

    def to(self, number: int, then: PauliSum = CERTAIN) -> Run:
        """A run to the node, after which the probability `then`, an operator, is not 0."""
        shortest, run = self._paths.shortest(number), None
        if then is CERTAIN and (self._walk or self._paths.values_after(shortest)):
            run = self._along(shortest)
        run = run or self._along(self._paths.possible(number, then))
        assert run
        return run

    def _along(self, path: list[PathEdge]) -> Run | None:
        """The run along a path; None if a stabilizer state cannot follow it."""
        if self._walk:
            outcomes = self._walk.along(path)
        else:
            outcomes = [edge.move.case.edges[edge.choice].outcomes for edge in path]
        names = [edge.move.firing.name for edge in path]
        return Run(outcomes[0], tuple(map(Step, names[1:], outcomes[1:]))) if outcomes else None
