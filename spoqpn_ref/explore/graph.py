"""The merged graph: what the search returns, and the evidence in a bundle."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from ..model.conditions import Condition
from ..model.question import Engine, Question
from ..model.runs import Run, Step
from ..quantum.instrument import Outcomes
from ..quantum.state import State
from ..surds import Real
from .control import Control, Controls
from .firing import Edge, Firing
from .indexed_net import IndexedNet
from .linear import ONE


class Move(NamedTuple):
    """One transition at a node: its edges, and the node that each leads to, or None if that is out of scope."""

    firing: Firing
    edges: list[Edge]
    targets: list[int | None]
    scale: Fraction = ONE  # the scheduler's factor on the weight of each edge

    def arrivals(self) -> Iterator[tuple[int, Fraction]]:
        """Yields the target and the weight of each edge in scope."""
        for target, edge in zip(self.targets, self.edges, strict=True):
            if target is not None:
                yield target, edge.weight if self.scale is ONE else edge.weight * self.scale


class Node:
    """Configurations with the same future. `parent` and the step from it are those of a shortest one."""

    __slots__ = ("bits", "control", "facts", "moves", "outcomes", "parent", "state", "transition")

    def __init__(
        self,
        control: Control,
        facts: int,
        bits: int,
        state: State,
        parent: "Node | None",
        transition: str,
        outcomes: Outcomes,
    ) -> None:
        self.control = control
        self.facts = facts  # which `fired` conditions hold
        self.bits = bits
        self.state = state
        self.parent = parent
        self.transition = transition
        self.outcomes = outcomes
        self.moves: list[Move | str] = []  # a transition that is asleep stands by its name

    @property
    def awake(self) -> list[Move]:
        """The moves that are not asleep."""
        return [move for move in self.moves if not isinstance(move, str)]

    def successors(self) -> list[tuple[str, int, Fraction]]:
        """The transition, the target and the weight of each edge in scope."""
        return [(move.firing.name, target, weight) for move in self.awake for target, weight in move.arrivals()]

    def run(self, masks: tuple[Step, ...] = ()) -> Run:
        """A shortest run to the node, followed by these masks."""
        steps, node = [], self
        while node.parent:
            steps.append(Step(node.transition, node.outcomes))
            node = node.parent
        return Run(node.outcomes, tuple(reversed(steps)), masks)


@dataclass(frozen=True, eq=False)
class Graph:
    """The graph of one question, with the weights of its nodes."""

    question: Question
    controls: Controls
    start: Move
    nodes: list[Node]  # breadth first
    ends: list[int]  # the nodes that count, if their observation is really one that is asked about
    finished: set[int]  # the ends with nothing enabled, or with as many events as the depth
    order: list[int]  # the nodes again, each after all that lead to it, except within a loop
    weights: Sequence[Real]  # by node, and 0 behind a loop that is not summed; empty for the classical question
    has_loops: bool  # False for the classical question, which does not look
    summed: bool  # whether the weights of every loop converge
    warnings: list[str]
    engine: Engine = "states"

    @property
    def net(self) -> IndexedNet:
        """The net that was searched."""
        return self.controls.net

    def is_blind(self, node: Node, firing: Firing) -> bool:
        """Whether the chances of this move's edges depend on a state that the node does not hold."""
        return False

    def run_to(self, number: int) -> Run:
        """A configuration of this node."""
        return self.nodes[number].run()

    def value(self, name: str, node: Node) -> int:
        """The value of a bit or a counter that the question reads."""
        return self.net.registers.value(name, node.bits)

    def holds(self, condition: Condition, node: Node) -> bool:
        """Evaluates a condition of the question, or one that the search watched."""
        return self.net.holds(condition, node.control.marking, node.facts, node.bits)
