"""The merged graph: what the search returns, and the evidence in a bundle."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import ClassVar

from ..errors import SpoqpnError
from ..model.conditions import Condition
from ..model.question import Engine, Question
from ..model.runs import Run, Step
from ..surds import Real, total
from .components import reachable
from .control import Control, Controls, Plan
from .firing import Firing
from .hazards import cuts, hazards
from .indexed_net import IndexedNet
from .nodes import Move, NodeOf

Node = NodeOf[Control]


@dataclass(eq=False, repr=False)
class Graph:
    """The graph of one question. The fields from `weights` on are the engine's, and the classical question has none."""

    controls: Controls
    start: Move
    nodes: list[Node]  # breadth first
    ends: list[int]  # the nodes that may count: `counted` has those whose observations pass the exact test
    finished: set[int]  # the ends with nothing enabled, or with as many events as the depth
    order: Sequence[int]  # the nodes that exist. Once weighed, each is after all that lead to it, except within a loop
    weights: Sequence[Real] = ()  # by node, and 0 behind a loop that has no sum
    has_loops: bool = False
    refusals: Sequence[SpoqpnError] = ()  # of the loops that have no sum

    engine: ClassVar[Engine] = "states"

    @property
    def net(self) -> IndexedNet:
        """The net that was searched."""
        return self.controls.net

    @property
    def question(self) -> Question:
        """The question that it was searched for."""
        return self.controls.question

    @cached_property
    def existing(self) -> list[Node]:
        """The nodes that some run reaches, the nearest first. The search of the paulis engine makes others too."""
        return [self.nodes[number] for number in sorted(self.order)]

    @cached_property
    def counted(self) -> list[int]:
        """The ends whose observations are asked about."""
        is_asked = cache(self.controls.scope.is_asked)
        return [number for number in self.ends if is_asked(self.nodes[number].control.observation)]

    @cached_property
    def warnings(self) -> list[str]:
        """What the search has met that is often a mistake. Races and cuts are none under the scheduler."""
        question, controls = self.question, self.controls
        enabling = (controls.enabling(node.control.marking, node.bits) for node in self.existing)
        found = hazards(self.net, dict.fromkeys(enabling), races=not question.scheduler)
        if question.only_finished and not question.scheduler:
            found = cuts(controls, (self.nodes[number] for number in self.ends)) + found
        return found if self.ends or not self.refusals else [*found, f"no run settles: {self.refusals[0]}"]

    def plan(self, node: Node) -> Plan:
        """What the search chose to fire at a node."""
        return self.controls.plan(node.control, node.bits)

    def asleep(self, node: Node) -> int:
        """The transitions of a node's moves that are asleep."""
        return node.control.asleep and node.control.asleep & self.plan(node).chosen

    def weight(self, ends: Iterable[int]) -> Real:
        """The weight of these ends together."""
        return total(self.weights[number] for number in ends)

    def leading_to(self, goals: Iterable[int]) -> list[int]:
        """The goals, and then all nodes that have a path to one, the nearest first."""
        parents = defaultdict(list)
        for node in self.existing:
            for move in node.awake:
                for target in move.targets:
                    parents[target].append(node.number)
        return reachable(goals, parents.__getitem__)

    def is_blind(self, node: Node, firing: Firing) -> bool:
        """Whether the chances of this move's edges depend on a state that the node does not hold."""
        return False

    def run_to(self, number: int) -> Run:
        """A configuration of this node."""
        return self.nodes[number].run()

    def run_through(self, node: Node | None, move: Move, target: int | None) -> Run:
        """A run to a node, or none before `prepare`, and on along the first edge of its move to the target."""
        outcomes = move.edges[move.targets.index(target)].outcomes
        if not node:
            return Run(outcomes, ())
        run = self.run_to(node.number)
        return replace(run, steps=(*run.steps, Step(move.firing.name, outcomes)))

    def value(self, name: str, node: Node) -> int:
        """The value of a bit or a counter that the question reads."""
        return self.net.registers.value(name, node.bits)

    def holds(self, condition: Condition, node: Node) -> bool:
        """Evaluates a condition of the question, or one that the search watched."""
        return self.net.holds(condition, node.control.marking, node.facts, node.bits)
