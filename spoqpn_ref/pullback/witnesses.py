"""A configuration of a node."""

from ..explore.linear import ONE
from ..model.net import Model
from ..model.runs import Run, Step
from ..quantum.mixtures import Outcomes
from .flow import ROOT
from .layout import Layout
from .loops import Survey
from .paths import Paths, Stride
from .replay import Replay
from .words import IDENTITY, Sum


class Witnesses:
    """Most shortest paths are possible, and witnesses share their beginnings, so those are tried first.

    A stabilizer model's witness has all its outcomes. Another's has the control bits that each step writes.
    """

    def __init__(self, model: Model, layout: Layout, survey: Survey, paths: Paths) -> None:
        self._flow = survey.flow
        self._paths = paths
        self._replay = Replay(layout) if model.stabilizer else None
        self._values: dict[int, Sum] = {ROOT: {IDENTITY: ONE}}

    def to(self, number: int) -> Run:
        strides = self._paths.shortest(number)
        if (outcomes := self._along_shortest(strides)) is None:
            strides = self._paths.possible(number)
            outcomes = self._replay.along(strides) if self._replay else _settings(strides)
            assert outcomes is not None
        first, *rest = outcomes
        return Run(first, tuple(map(Step, (stride.hop.firing.name for stride in strides[1:]), rest)))

    def _along_shortest(self, strides: list[Stride]) -> list[Outcomes] | None:
        if self._replay:
            return self._replay.along(strides)
        return _settings(strides) if all(map(self._has_weight, strides)) else None

    def _has_weight(self, stride: Stride) -> bool:
        if stride.target not in self._values:
            source, hop, _, _ = stride
            for choice, share in self._flow.shares(hop, self._values[source]).items():
                if self._paths.is_shortest(source, hop, choice):
                    self._values[hop.targets[choice]] = share
        return IDENTITY in self._values[stride.target]


def _settings(strides: list[Stride]) -> list[Outcomes]:
    return [stride.choice for stride in strides]
