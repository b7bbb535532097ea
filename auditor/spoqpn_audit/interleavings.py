"""Every order of firing, with states. For a small model this decides the caveats that a bundle's graph leaves open."""

from collections import defaultdict
from collections.abc import Callable
from fractions import Fraction
from functools import cache
from typing import TypeVar

from .core.budget import CURRENT, MEMORY, Budget, spend
from .core.digraphs import of_edges, reachable
from .core.errors import Limit, Rejected
from .core.input.model import Model
from .core.input.question import Question
from .core.input.transitions import Transition
from .core.meaning.history import NOTHING, Observation, Pasts
from .core.meaning.net import Net
from .core.numbers import ONE, Vector, add
from .core.proof.choices import UNIT, solved
from .core.proof.edges import START, Edge, Move, Node, leading_to, leaving_scope, parents, silent
from .core.proof.traps import never_ending

SMALL = 500_000  # steps of the budget
T = TypeVar("T")


def if_small(work: Callable[[], T]) -> T | None:
    """The result of some work, or None if a small budget of its own does not suffice.

    It is None too if the work meets a fault of the model, in a run that the question does not need.
    """
    token = CURRENT.set(Budget(SMALL, MEMORY // 10, None, 0))
    try:
        return work()
    except (Limit, Rejected):
        return None
    finally:
        CURRENT.reset(token)


class Interleavings:
    """The graph of a stabilizer model in which all that can fire does, and nothing sleeps or is forgotten."""

    def __init__(self, model: Model, question: Question) -> None:
        net = self.net = Net(model, question)
        self.nodes: list[Node] = []
        self.numbers: dict[Node, int] = {}
        self.moves: list[Move] = []
        self.edges: list[Edge] = []
        self.of_size = cache(lambda size: Observation(NOTHING, size, {}))
        self.fire(START, Node(model.marked, net.zero_state, net.history.empty), model.prepare)
        for number, node in enumerate(self.nodes):  # the list grows meanwhile
            for t in net.enabled_at(node.values, node.observation).values():
                self.fire(number, node, t)
        asked = ((n, node) for n, node in enumerate(self.nodes) if net.history.asked(node.observation))
        self.ends = {n for n, node in asked if net.counts(node.values, node.state, node.observation)}
        every, quiet = set(range(len(self.nodes))), silent(self.edges)
        # The nodes at which the list loses a run: it can leave the scope there, or stops without counting.
        leaving = leaving_scope(self.moves)
        self.unlisted = leaving | (every - parents(self.moves) - self.ends) if question.listed else set()
        if question.scheduler:
            self.traps = never_ending(every, self.moves, self.edges)
        else:
            self.traps = every - leading_to(every - parents(quiet), quiet)

    def fire(self, parent: int, node: Node, t: Transition) -> None:
        """Adds one move, with its edges and the nodes that are new."""
        children: list[int | None] = []
        for effect, weight, values in self.net.fire(t, node.values, node.state, 0, []):
            spend(8, "the interleavings")  # unlike a listed graph, this one has earned no budget
            if not (seen := self.seen(node, t, effect.label)):
                children.append(None)
                continue
            arrival = Node(values, effect.state, *seen)
            if self.numbers.setdefault(arrival, len(self.nodes)) == len(self.nodes):
                self.nodes.append(arrival)
            children.append(self.numbers[arrival])
            self.edges.append(Edge(parent, t, effect, weight, self.numbers[arrival]))
        self.moves.append(Move(parent, t, tuple(children)))

    def seen(self, node: Node, t: Transition, label: str) -> tuple[Observation, Pasts] | None:
        """The history after a firing; None if that is out of scope. Without a list, only its size can matter."""
        question, size = self.net.question, node.observation.size
        if question.listed:
            return self.net.history.after(node.observation, node.pasts, t, label, 0)
        if label and question.depth is not None:
            return None if size == question.depth else (self.of_size(size + 1), node.pasts)
        return node.observation, node.pasts

    def uneven_moves(self) -> list[Move]:
        """The moves with two outcomes that lose no run to another caveat, and are followed by different weights."""
        h, losing = self.weights_behind(), leading_to(self.traps | self.unlisted, self.edges)
        ignored = {*losing, None} if self.net.question.listed else losing  # nothing follows an edge past the depth
        kept = ((move, [n for n in move.children if n not in ignored]) for move in self.moves)
        return [move for move, children in kept if len({0 if n is None else h.get(n, 0) for n in children}) > 1]

    def weights_behind(self) -> dict[int, Fraction]:
        """The weight that counts behind each node. Each starts its own sleep sets, so a configuration counts once."""
        fired: dict[int, dict[Transition, list[Edge]]] = defaultdict(lambda: defaultdict(list))
        for edge in self.edges:
            fired[edge.parent][edge.transition].append(edge)
        pairs = [(number, 0) for number in range(len(self.nodes))]  # a node and what is asleep
        index = {pair: i for i, pair in enumerate(pairs)}
        rows: list[Vector[int]] = []
        for number, sleep in pairs:  # the list grows meanwhile
            rows.append({})
            for t, edges in fired[number].items():
                for edge in () if sleep & t.bit else edges:
                    pair = edge.child, sleep & ~self.net.dependents(t)
                    if index.setdefault(pair, len(pairs)) == len(pairs):
                        pairs.append(pair)
                    add(rows[-1], index[pair], edge.weight)
                sleep |= t.bit
        ends = {i: {UNIT: ONE} for i, (number, _) in enumerate(pairs) if number in self.ends}
        useful = reachable(of_edges((k, i) for i, row in enumerate(rows) for k in row), ends)
        return solved({i: {k: each for k, each in rows[i].items() if k in useful} | ends.get(i, {}) for i in useful})
