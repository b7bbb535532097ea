"""The caveat `choices`: more weight can follow one outcome of a firing than another.

Let h(node) be the weight that counts behind a node. A move is *uneven* if its edges lead to different h. On a reduced
graph h can only be estimated, so a sign may be uncertain. The graph with every order of firing gives h exactly.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from fractions import Fraction

from ..model.caveats import Sign
from .components import reachable
from .graph import Graph, Node
from .nodes import Move
from .weights import path_weights

_Edges = Mapping[int, list[tuple[str, int, Fraction]]]  # those into each node: transition, source, weight

_MOST_PAIRS = 6_000  # of a node and a sleep set, for the exact h


def estimated(graph: Graph) -> Sign | None:
    """An uneven move, as far as a reduced graph tells."""
    behind = _estimate(graph)
    if not (sign := _uneven(graph, behind)):
        return None
    # What sleeps at a node is counted on another path, so its weight there may be too small. And without states, an
    # edge past the depth may be impossible.
    doubtful = (node.control.asleep or (graph.engine == "paulis" and node.leaves_scope) for node in graph.existing)
    return sign._replace(certain=None not in behind.values() and not any(doubtful))


def may_be_hidden(graph: Graph) -> bool:
    """Whether there are chance, a choice and concurrency, so that a firing may be uneven in an order left out."""
    ends = set(graph.ends)
    return (
        any(len(set(move.targets)) > 1 for _, move in _moves(graph))
        and any(len(node.moves) + (node.number in ends) > 1 for node in graph.existing)
        and any(node.control.asleep or not graph.plan(node).complete for node in graph.existing)
    )


def decided(whole: Graph, trapped: Iterable[int], otherwise: Sign | None) -> Sign | None:
    """An uneven move of the graph with every order of firing. Where that cannot tell, the sign is `otherwise`.

    Nodes from which a run may be lost, in a trap or off the list, are not compared. Other caveats tell of those.
    """
    behind = _exact(whole)
    if behind is None:
        return otherwise
    lost, counted = list(trapped), set(whole.counted)
    if whole.question.observations:
        lost += [node.number for node in whole.nodes if node.leaves_scope or not (node.moves or node.number in counted)]
    losing = set(whole.leading_to(lost))
    sign = _uneven(whole, {node.number: behind[node.number] for node in whole.nodes if node.number not in losing})
    return sign or (otherwise if lost else None)


def _uneven(graph: Graph, behind: Mapping[int, Fraction | None]) -> Sign | None:
    """The nearest uneven move, among the nodes whose h is given. None stands for a sum that does not converge."""
    weights: dict[int | None, Fraction | None] = {} if graph.question.observations else {None: Fraction(0)}
    weights.update(behind.items())  # nothing follows an edge past the depth; `listed` tells of one past the list
    for node, move in _moves(graph):
        targets = [target for target in move.targets if target in weights]
        compared = {weights[target] for target in targets}
        if len(targets) > 1 and (None in compared or len(compared) > 1):
            heaviest = max(targets, key=lambda target: weights[target] or 0)
            return Sign("choices", graph.run_through(node, move, heaviest))
    return None


def _estimate(graph: Graph) -> dict[int, Fraction | None]:
    """Each node's h, if every move takes its edge nearest to an end. A node after which all runs are lost has none.

    If no move is uneven by these numbers, they are the true ones, whatever the state is.
    """
    rank = {number: i for i, number in enumerate(graph.leading_to(graph.counted))}
    into = defaultdict(list)
    for node in graph.existing:
        for move in node.awake:
            if useful := [target for _, target in move.followed() if target in rank]:
                nearest = min(useful, key=rank.__getitem__)
                into[nearest].append((move.firing.name, node.number, move.firing.transition.weight))
    behind = _sum_backwards(graph.counted, into, len(graph.nodes))
    sleepy = [node.number for node in graph.existing if graph.asleep(node)]  # their runs go on along other paths
    return {number: behind[number] for number in (graph.leading_to(graph.counted + sleepy) if sleepy else rank)}


def _exact(whole: Graph) -> list[Fraction | None] | None:
    """Each node's h in the graph with every order of firing. None if that is too much work, or has no sum.

    A configuration behind a node must count once, so the paths from each node are followed with sleep sets. That makes
    a larger graph, of pairs of a node and what is asleep. Its first pairs are the nodes with nothing asleep.
    """
    pairs = [(node.number, 0) for node in whole.nodes]
    index = {pair: i for i, pair in enumerate(pairs)}
    into = defaultdict(list)
    for source, (number, asleep) in enumerate(pairs):  # the list grows meanwhile
        for move in whole.nodes[number].awake:
            t = move.firing.t
            for target, weight in () if asleep >> t & 1 else move.arrivals():
                pair = target, whole.net.still_asleep(asleep, t)
                if index.setdefault(pair, len(pairs)) == len(pairs):
                    pairs.append(pair)
                into[index[pair]].append((move.firing.name, source, weight))
            asleep |= 1 << t
        if len(pairs) > _MOST_PAIRS:
            return None
    counted = set(whole.counted)
    behind = _sum_backwards([i for i, (number, _) in enumerate(pairs) if number in counted], into, len(pairs))
    return None if None in behind else behind


def _sum_backwards(ends: list[int], into: _Edges, size: int) -> list[Fraction | None]:
    """For each of so many nodes, the sum over its paths to the ends; None if that does not converge."""
    useful = set(reachable(ends, lambda number: (source for _, source, _ in into[number])))
    weights = path_weights(dict.fromkeys(ends, Fraction(1)), lambda n: into[n] if n in useful else (), size)
    return [None if number in weights.unweighed else value for number, value in enumerate(weights.values)]


def _moves(graph: Graph) -> list[tuple[Node | None, Move]]:
    """The moves that are awake, each after its node. The first is `prepare`, which has none."""
    return [(None, graph.start), *((node, move) for node in graph.existing for move in node.awake)]
