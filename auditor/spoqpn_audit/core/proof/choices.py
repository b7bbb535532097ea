"""Finds whether more weight can follow one outcome of a firing than another, so that a share is no probability.

Let h(n) be the weight that can follow the node n. If the edges of each move have one h, then whatever their chances
are, h(n) is 1 where a run stops, plus the sum over n's moves of the transition's weight times the h of *any* edge. So
those equations are solved with one edge for each move, and the other edges are compared with it. No state is needed.
"""

from fractions import Fraction

from ..digraphs import explored, finishing_order, of_edges
from ..errors import Limit
from ..numbers import ONE, Vector, add, add_to, scaled
from .edges import START, Move
from .graph import Graph

UNIT, NOTHING = -2, -3  # stand for nodes whose h is 1 and 0
PATIENCE = 200_000, 20  # substitutions before it gives up: so many, and so many more for each equation


def solved(rows: dict[int, Vector[int]]) -> Vector[int]:
    """Solves h(n) = rows[n] by elimination, the latest nodes first. Raises Limit if that takes long or diverges."""
    order = finishing_order(lambda node: filter(rows.__contains__, rows[node]), rows, set())
    rank: dict[int, int] = {}  # of the unknowns that have been eliminated
    patience = PATIENCE[0] + PATIENCE[1] * len(rows)
    for node in order:
        row = rows[node]
        while patience > 0 and (known := [other for other in row if other in rank]):
            for other in sorted(known, key=rank.__getitem__):
                factor, patience = row.pop(other), patience - len(rows[other])
                add_to(row, rows[other], factor)
        pivot = 1 - row.pop(node, 0)
        if pivot <= 0 or patience <= 0:
            raise Limit("the weights that can follow were not worked out")
        rows[node], rank[node] = scaled(row, ONE / pivot), len(rank)
    values = {UNIT: ONE}
    for node in reversed(order):
        for other, coefficient in rows[node].items():
            add(values, node, coefficient * values[other])
    return values


def uneven_move(graph: Graph, lost: set[int]) -> tuple[Move | None, Fraction]:
    """The latest move whose edges have different h, if any. Otherwise also the weight of all runs together.

    A run that is lost to another caveat counts as one that stops: at the nodes `lost`, or on leaving the listed logs.
    """
    ends = {end.number for end in graph.ends}

    def targets(move: Move) -> list[int]:
        outside = UNIT if graph.net.question.listed and move.parent not in ends else NOTHING
        return [outside if child is None else UNIT if child in lost else child for child in move.children]

    moves = [(move, targets(move)) for move in graph.moves if move.parent not in lost]
    backwards = of_edges((child, move.parent) for move, children in moves for child in children)
    nearest, _ = explored([UNIT, *ends], backwards)  # all that has an h above 0, by its distance from a stop
    distance = {node: i for i, node in enumerate(nearest)}

    rows: dict[int, Vector[int]] = {node: {UNIT: ONE} if node in ends else {} for node in nearest[1:]}
    for move, children in moves:
        if alive := [child for child in children if child in distance]:
            add(rows[move.parent], min(alive, key=distance.__getitem__), move.transition.weight)
    h = solved(rows)
    uneven = (move for move, children in reversed(moves) if len({h.get(child, 0) for child in children}) > 1)
    return next(uneven, None), h.get(START, Fraction(0))


def has_chance_and_choice(graph: Graph) -> bool:
    """Whether a move has several outcomes, and at some node a run has several moves, or may both stop and go on."""
    options = [move.parent for move in graph.moves] + [end.number for end in graph.ends]
    return len(set(options)) < len(options) and any(len(set(move.children)) > 1 for move in graph.moves)
