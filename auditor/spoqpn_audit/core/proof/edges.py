"""The parts of a graph of configurations, and what can be read off its edges."""

from collections.abc import Iterable
from fractions import Fraction
from typing import Any, NamedTuple

from ..digraphs import of_edges, reachable
from ..input.transitions import Transition
from ..meaning.history import Observation, Pasts
from ..meaning.net import Effect
from ..meaning.stabilizers import State

START = -1  # the number of the node before `prepare`


class Node(NamedTuple):
    """All that the future of a configuration depends on."""

    values: int  # the marking, the bits, the counters and the `fired` facts, laid out by `Names`
    state: State
    observation: Observation
    pasts: Pasts = Pasts()
    sleep: int = 0


class Move(NamedTuple):
    """A transition that is fired at a node, or `prepare` at the start."""

    parent: int
    transition: Transition
    children: tuple[int | None, ...]  # one for each effect; None where that is not followed
    forget: int = 0
    more: tuple[Any, ...] = ()  # whatever else an engine's moves say


class Edge(NamedTuple):
    """One effect of a move that is followed."""

    parent: int
    transition: Transition
    effect: Effect
    weight: Fraction
    child: int


def silent(edges: Iterable[Edge]) -> list[Edge]:
    """Those that the attacker sees nothing of."""
    return [edge for edge in edges if not edge.effect.label]


def parents(steps: Iterable[Move | Edge]) -> set[int]:
    """The nodes at which these moves or edges begin."""
    return {step.parent for step in steps}


def leaving_scope(moves: Iterable[Move]) -> set[int]:
    """The nodes with an edge out of scope."""
    return parents(move for move in moves if None in move.children)


def heads(edges: Iterable[Edge]) -> set[int]:
    """The targets of the edges that do not lead forwards. Each loop has one."""
    return {edge.child for edge in edges if edge.child <= edge.parent}


def leading_to(goals: Iterable[int], edges: Iterable[Edge]) -> set[int]:
    """The goals, and the nodes from which these edges lead to one."""
    return reachable(of_edges((edge.child, edge.parent) for edge in edges if edge.parent != START), goals)
