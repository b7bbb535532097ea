"""Finds *traps*: configurations from which silent steps lead to nothing settled. docs/bundle.md has the argument."""

from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Iterator
from typing import NamedTuple

from ..bitsets import mask_of, union
from ..digraphs import finishing_order, of_edges, reachable
from ..input.conditions import TRUE
from ..input.transitions import Transition
from ..meaning.net import Net
from .edges import Edge, Move, heads, leading_to, leaving_scope, parents, silent
from .graph import Graph, Walk


class Traps(NamedTuple):
    """Nodes that are traps, and nodes at or behind which the graph cannot rule one out."""

    certain: set[int]
    possible: set[int]


def looping(net: Net) -> int:
    """The transitions that may fire for ever in a silent run: such ones refill their inputs and empty their outputs."""
    left = set(net.members(net.quiet))
    needs = {t: [*t.inputs, *(~place for place in t.outputs)] for t in left}  # a token in p, or room in ~p
    supply, needed_by = Counter(~need for own in needs.values() for need in own), defaultdict(list)
    for t, own in needs.items():
        for need in own:
            needed_by[need].append(t)
    lacking = [need for need in needed_by if not supply[need]]
    while lacking:
        for t in left.intersection(needed_by[lacking.pop()]):
            left.remove(t)
            supply.subtract(~need for need in needs[t])
            lacking += [~need for need in needs[t] if not supply[~need]]
    return mask_of(t.number for t in left)


def leading_to_ends(graph: Graph) -> set[int]:
    """The nodes behind which something counts."""
    return leading_to((end.number for end in graph.ends), graph.edges)


def stuck(graph: Walk, exits: Container[int] = ()) -> set[int]:
    """The nodes at or behind a loop whose silent edges reach no goal.

    A goal has no silent loop ahead, or it has no silent edge and is settled or one of the `exits`. Nodes before all
    loops need none, since what sleeps there fires on another path.
    """
    net, nodes = graph.net, graph.nodes
    if not (loops := looping(net)):
        return set()
    behind = reachable(of_edges((edge.parent, edge.child) for edge in graph.edges), heads(graph.edges))
    edges = silent(edge for edge in graph.edges if edge.parent in behind)
    goals = (n for n in behind - parents(edges) if n in exits or net.settled(nodes[n].values, nodes[n].state))
    left = behind - leading_to(goals, edges)
    loop_free = (n for n in left if not net.may_fire(nodes[n].values & net.names.places, 0) & loops)
    return left - leading_to(loop_free, edges)


def silent_parts(net: Net) -> Iterator[list[Transition]]:
    """The transitions that may be silent, in the smallest parts that share no name."""
    quiet = net.members(net.quiet)
    uses: list[tuple[Transition | int, Transition | int]] = [(t, k) for t in quiet for k in net.changed(t) + t.reads]
    links, seen = of_edges(uses + [(name, t) for t, name in uses]), set[Transition | int]()
    for t in quiet:
        yield [vertex for vertex in finishing_order(links, [t], seen) if isinstance(vertex, Transition)]


def keeps_weight(t: Transition) -> bool:
    """Whether a silent run loses no weight by firing it. A trap of such transitions has no finite sum."""
    return t.always_silent and t.weight >= 1


def is_blind(net: Net, t: Transition) -> bool:
    """Whether the chances of its edges are the same for all that ends in one node, as they are if that has a state."""
    writing = (operation for operation in t.program.operations if operation.bit)
    reads = (
        ~0 if o.kind == "measure" else o.value.reads | o.expression.reads | (o.condition or TRUE).reads for o in writing
    )
    return net.question.engine == "states" or not any(each & ~(net.enabling | net.names.counted) for each in reads)


def hidden_by_labels(graph: Graph, reduced: dict[int, int], *, summed: bool) -> set[int]:
    """The nodes, reduced to moves with labels, that may hide a trap among the transitions left out.

    They do if the graph does not go on, if the way to the trap may leave the list once they have fired, or if they can
    enable something that shares names with the loop, and may free it. But a trap that could be freed and keeps its
    weight would still be a loop of the graph that cannot be `summed`.
    """
    net, loops = graph.net, looping(graph.net)
    if not reduced:
        return set()
    values = [graph.nodes[number].values & net.enabling for number in reduced]
    markings = [each & net.names.places for each in values]
    first = net.may_fire_in(markings, list(map(graph.omissions.held, values, reduced.values())))
    ever = net.may_fire_in(markings, [0] * len(markings))
    leaving = net.question.listed and leaving_scope(graph.moves)
    going_on = set() if leaving else parents(graph.edges)
    stopping, doubtful = mask_of(i for i, number in enumerate(reduced) if number not in going_on), 0
    for part in silent_parts(net):
        loop = [t for t in part if loops & t.bit]
        harmless = summed and all(map(keeps_weight, loop))
        freeing = 0 if harmless else union(ever[t.number] & ~first[t.number] for t in part)
        doubtful |= union(first[t.number] for t in loop) & (stopping | freeing)
    return {number for i, number in enumerate(reduced) if doubtful >> i & 1}


def find_traps(graph: Graph, *, weighed: bool) -> Traps:
    """The traps of a graph without a scheduler. If it is `weighed`, even loops behind which nothing counts converge."""
    net = graph.net
    if not (loops := net.members(looping(net))):
        return Traps(set(), set())
    summed = weighed or heads(graph.edges) <= leading_to_ends(graph)
    labelled = {number: chosen for number, chosen in graph.reduced.items() if not chosen & ~net.speaking}
    left = stuck(graph, labelled.keys() & parents(graph.edges))  # a trap among these is one after their moves too
    hiding = (n for n in left if graph.nodes[n].sleep & net.quiet or n in labelled)  # a way out, perhaps
    certain = left - leading_to(hiding, silent(graph.edges))
    if summed and all(keeps_weight(t) and is_blind(net, t) for t in loops):
        left = certain  # a hidden trap would keep its weight, and its loop would have no sum
    return Traps(certain, left | hidden_by_labels(graph, labelled, summed=summed))


def never_ending(nodes: Iterable[int], moves: list[Move], edges: list[Edge]) -> set[int]:
    """The nodes from which no run ends, in a graph of the scheduler. That has every run, so no loop is hidden."""
    every = set(nodes)
    return every - leading_to(every - parents(moves) | leaving_scope(moves), edges)
