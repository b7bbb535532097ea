"""What all searches over the firings have in common: nodes, moves, and the merging of configurations.

A node holds the *facts*, which say which `fired(...)` conditions hold, the bits, a state and a *control*, which is
whatever else its search needs. That of `search.py` has the observation so far. That of `endless` has not, and so its
graph is finite at every depth.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import Generic, NamedTuple, TypeVar

from ..errors import InputError
from ..model.runs import Run, Step
from ..quantum.state import State
from .firing import Edge, Firing, Firings, fault
from .linear import ONE

_Control = TypeVar("_Control")
_Content = tuple[_Control, int, int, State]  # a node's control, facts, bits and state


class Move(NamedTuple):
    """One transition at a node: its edges, and the node that each leads to.

    A target is None if the edge is not followed: it leaves the scope or, at every depth, is asleep.
    """

    firing: Firing
    edges: list[Edge]
    targets: list[int | None]
    scale: Fraction = ONE  # the scheduler's factor on the weight of each edge

    def followed(self) -> list[tuple[Edge, int]]:
        """The edges that lead to a node, each with its number."""
        return [(edge, target) for edge, target in zip(self.edges, self.targets, strict=True) if target is not None]

    def arrivals(self) -> Iterator[tuple[int, Fraction]]:
        """Yields the target of each edge that is followed, and its weight with the scheduler's factor."""
        for edge, target in zip(self.edges, self.targets, strict=True):
            if target is not None:
                yield target, edge.weight if self.scale is ONE else edge.weight * self.scale


class NodeOf(Generic[_Control]):
    """Configurations with the same future. It was first reached from `parent`, by `step`."""

    __slots__ = ("bits", "control", "facts", "moves", "number", "parent", "state", "step")

    def __init__(self, number: int, content: _Content[_Control], parent: "NodeOf[_Control] | None", step: Step) -> None:
        self.number = number
        self.control, self.facts, self.bits, self.state = content
        self.parent = parent
        self.step = step
        self.moves: list[Move | str] = []  # a transition that is asleep stands by its name

    @property
    def awake(self) -> list[Move]:
        """The moves that are not asleep."""
        return [move for move in self.moves if not isinstance(move, str)]

    @property
    def leaves_scope(self) -> bool:
        """Whether one of its edges is not followed."""
        return any(None in move.targets for move in self.awake)

    def successors(self) -> list[tuple[str, int, Fraction]]:
        """The transition, the target and the weight of each edge that is followed."""
        return [(move.firing.name, target, weight) for move in self.awake for target, weight in move.arrivals()]

    def run(self, masks: tuple[Step, ...] = ()) -> Run:
        """The run that first reached the node, and then these masks. Breadth first, it is a shortest one."""
        steps, node = [], self
        while node.parent:
            steps.append(node.step)
            node = node.parent
        return Run(node.step.outcomes, tuple(reversed(steps)), masks)


class Search(ABC, Generic[_Control]):
    """Fires transitions at nodes, and numbers the nodes as it finds them. A subclass says what to fire, and when."""

    def __init__(self, firings: Firings) -> None:
        self.net, self.firings = firings.net, firings
        self.nodes: list[NodeOf[_Control]] = []
        self._numbers: dict[_Content[_Control], int] = {}

    @abstractmethod
    def _count(self, node: NodeOf[_Control]) -> None:
        """Counts a new node against the search's limit."""

    def _start(self, control: _Control) -> Move:
        """Makes the nodes after `prepare`, which starts with every register at 0, and returns its move."""
        firing = self.firings.prepare()
        try:
            edges = firing.edges(0, State.initial(len(self.net.registers.qubits)))
        except InputError as error:
            raise InputError(f"{error}, in `prepare`") from None
        return Move(firing, edges, [self._number((control, 0, e.bits, e.state), None, "", e) for e in edges])

    def _edges(self, node: NodeOf[_Control], firing: Firing) -> list[Edge]:
        """The edges of a firing at a node. A fault in a counter's arithmetic is told with its run."""
        try:
            return firing.edges(node.bits, node.state)
        except InputError as error:
            raise fault(error, self._run_to(node), firing.name) from None

    def _targets(
        self, node: NodeOf[_Control], firing: Firing, edges: list[Edge], child: Callable[[str], _Control | None]
    ) -> list[int | None]:
        """The node that each edge leads to. `child` gives the control after each label, or None to go no further."""
        facts, kept = node.facts | self.net.establishes[firing.t], node.bits & firing.untouched_bits
        targets: list[int | None] = []
        for edge in edges:
            if control := child(edge.label):
                targets.append(self._number((control, facts, kept | edge.bits, edge.state), node, firing.name, edge))
            else:
                targets.append(None)
        return targets

    def _number(self, content: _Content[_Control], parent: NodeOf[_Control] | None, name: str, edge: Edge) -> int:
        """The number of the one node with this content, which is made if need be. Here configurations merge."""
        number = self._numbers.setdefault(content, len(self.nodes))
        if number == len(self.nodes):
            node = NodeOf(number, content, parent, Step(name, edge.outcomes))
            self._count(node)
            self.nodes.append(node)
        return number

    def _run_to(self, node: NodeOf[_Control]) -> Run | None:
        """A shortest run to a node, for a message."""
        return node.run()
