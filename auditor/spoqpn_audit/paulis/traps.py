"""Whether every state can leave a loop. The graph cannot tell: an edge out may be possible for some states only."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from ..core.numbers import ONE, combination
from ..core.proof.graph import Graph
from .moves import Moves, PauliMove
from .net import PauliNet
from .operators import IDENTITY, complement, is_invertible

PATIENCE = 4  # how often a node's operator is improved before it is left as it is


class Staying(NamedTuple):
    """An edge that does not leave. The chances of the moves at one node add up to at most 1."""

    chance: Fraction
    move: PauliMove
    tag: int
    child: int | None  # None where there is no way out behind it


def doubtful(edges: dict[int, list[Staying]], qubits: int) -> set[int]:
    """Those of these nodes at which some state may stay for ever. From the others each leaves with some probability.

    Each node has an operator S, at first the identity, such that a state can leave if its expectation of S is below 1.
    Pulling the children's back keeps that true. Once I − S is invertible every state can leave, so S may become 0.
    """
    stay = dict.fromkeys(edges, IDENTITY)
    parents: dict[int | None, list[int]] = defaultdict(list)
    for node, own in edges.items():
        for edge in own:
            parents[edge.child].append(node)
    waiting, improvements = dict.fromkeys(edges), Counter[int]()  # the keys of `waiting` are a stack
    while waiting:
        node, _ = waiting.popitem()
        operator = combination(
            (chance * factor, move.image(tag, string))
            for chance, move, tag, child in edges[node]
            for string, factor in (IDENTITY if child is None else stay.get(child, {})).items()
        )
        if is_invertible(complement(operator), qubits):
            del stay[node]
        elif operator != stay[node] and improvements[node] < PATIENCE:
            stay[node] = operator
            improvements[node] += 1
        else:
            continue
        waiting |= {parent: None for parent in parents[node] if parent in stay}
    return set(stay)


def is_surely_left(net: PauliNet, moves: Moves, nodes: range) -> bool:
    """Whether a loop gains no weight, and loses some from every state. Its equations then have only one solution."""
    edges: dict[int, list[Staying]] = {}
    for node in nodes:
        edges[node] = [
            Staying(m.weight, m, tag, n) for m in moves.at[node] for tag, n in m.children.items() if n in nodes
        ]
        if sum(move.weight for move in {edge.move for edge in edges[node]}) > 1:
            return False
    return not doubtful(edges, net.names.qubits)


def first_doubtful(net: PauliNet, graph: Graph, moves: Moves) -> int | None:
    """A node in a loop from which some state may reach nothing settled by silent edges; with a scheduler, no end."""

    def staying(node: int, loop: range) -> Iterator[Staying]:
        def is_followed(child: int | None) -> bool:
            silent = child is not None and graph.nodes[child].observation is graph.nodes[node].observation
            return silent or bool(net.question.scheduler)

        useful = [move for move in moves.at[node] if any(map(is_followed, move.to.values()))]
        for move in useful:
            for tag, child in move.to.items():
                if not is_followed(child):
                    yield Staying(ONE / len(useful), move, tag, None)
                elif child is not None and child in loop:
                    yield Staying(ONE / len(useful), move, tag, child)

    for loop in filter(moves.loops.__contains__, moves.components):
        if nodes := doubtful({node: list(staying(node, loop)) for node in loop}, net.names.qubits):
            return min(nodes)
    return None
