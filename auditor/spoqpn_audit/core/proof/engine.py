"""What the check of the claims asks of the way in which a bundle represents quantum states."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import Any, NamedTuple

from ..input.bundle import Json, Unread
from ..input.model import Model
from ..input.question import Question
from ..numbers import Real
from .graph import End, Graph
from .witness import Replayer

Posterior = Any  # in an engine's own form; {} for a missing side


class Difference(NamedTuple):
    """a · secret - b · public, with the evidence for its positive part. A missing side has the factor 0."""

    secret: Posterior
    a: Real
    public: Posterior
    b: Real
    spectrum: Json | None


class Engine(ABC):
    """A checked graph, and its sums of quantum states. The core has `States`, and the extension `paulis` the other."""

    graph: Graph
    replayer: Replayer
    SIDE: Json  # the shape of a claimed side, without its witness
    NUMBER: Any  # the shape of a Real
    decides_rationality = True  # so that bounds differ only for an irrational value
    weighed = False  # whether every loop is known to converge, also those behind which nothing counts

    @abstractmethod
    def __init__(self, model: Model, question: Question, evidence: Unread) -> None:
        """Checks the graph and its weights. `evidence` has the key `graph`, and any that are the engine's own."""

    @abstractmethod
    def weight(self, ends: list[End]) -> Real:
        """The sum over these nodes. It is 0 exactly if no configuration ends in them."""

    @abstractmethod
    def expectations(self, ends: list[End]) -> dict[int, Real]:
        """tr(PΩ) for each of the attacker's strings P where that is not 0. Ω is the sum over these nodes, masked."""

    @abstractmethod
    def check_side(self, claim: Json, ends: list[End], where: str) -> Posterior:
        """Checks the posterior of a side whose weight is right, and returns it."""

    @abstractmethod
    def check_bound(self, bound: Json, base: Real, parts: Iterable[Difference], obligation: str, where: str) -> None:
        """Checks a bound on `base` plus the positive parts of the differences."""

    def may_be_trapped(self) -> int | None:
        """A node in a loop that some state may never leave, although the graph has an edge out of it.

        There is none if a node holds its state, for then all its edges are possible.
        """
        return None
