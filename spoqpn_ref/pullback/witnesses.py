"""Finding one configuration of a node."""

from functools import cache, partial

from ..explore.linear import ONE
from ..model.runs import Run, Step
from ..quantum.mixtures import Outcomes
from .flow import ROOT
from .layout import Layout
from .loops import Totals
from .paths import CERTAIN, PathEdge, Paths
from .replay import StabilizerWalk
from .steering import Steering
from .strings import IDENTITY, PauliSum


class Witnesses:
    """Finds a path of positive weight to a node, and the outcomes along it.

    A stabilizer model's witness has all its outcomes. Another's has the control bits and counters that each step
    writes. Most shortest paths are possible, and witnesses share their beginnings, so those are tried first.
    """

    def __init__(self, steering: Steering, layout: Layout, totals: Totals, paths: Paths) -> None:
        self._steering = steering
        self._flow = totals.flow
        self._paths = paths
        replayed = cache(partial(steering.replayed, columns=layout.columns))
        self._replay = StabilizerWalk(layout, replayed) if steering.net.model.stabilizer else None
        self._values: dict[int, PauliSum] = {ROOT: {IDENTITY: ONE}}  # along the shortest paths alone

    def to(self, number: int, then: PauliSum = CERTAIN) -> Run:
        """A run to the node, after which the probability `then`, an operator, is not 0."""
        path = self._paths.shortest(number)
        if then is not CERTAIN or (outcomes := self._along_shortest(path)) is None:
            path = self._paths.possible(number, then)
            outcomes = self._replay.along(path) if self._replay else self._settings(path)
            assert outcomes is not None
        first, *rest = outcomes
        return Run(first, tuple(map(Step, (edge.move.firing.name for edge in path[1:]), rest)))

    def _along_shortest(self, path: list[PathEdge]) -> list[Outcomes] | None:
        """The outcomes along a shortest path; None if it is impossible, or its first outcomes lead nowhere."""
        if self._replay:
            return self._replay.along(path)
        return self._settings(path) if all(map(self._has_weight, path)) else None

    def _has_weight(self, edge: PathEdge) -> bool:
        """Whether the shortest path that ends with this edge is possible. Ask for its edges in order."""
        if edge.target not in self._values:
            source, move, _, _ = edge
            for choice, share in self._flow.shares(move, self._values[source]).items():
                if self._paths.is_shortest(source, move, choice):
                    self._values[move.targets[choice]] = share
        return IDENTITY in self._values[edge.target]

    def _settings(self, path: list[PathEdge]) -> list[Outcomes]:
        """The values that each edge gives to the control bits and counters."""
        return [self._steering.settings(move.firing, move.case.ends[choice]) for _, move, choice, _ in path]
