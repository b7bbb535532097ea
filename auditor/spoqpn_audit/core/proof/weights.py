"""The weight of a node is the sum over its paths. The bundle gives it where a loop closes, and the rest follows."""

from collections import defaultdict
from fractions import Fraction

from ..errors import require
from ..numbers import ONE, total
from .edges import START, Edge, heads
from .graph import Graph


def check_weights(graph: Graph, given: dict[str, Fraction | None]) -> dict[int, Fraction]:
    """Returns the weight of each node that counts; for a classical question, 1.

    Positive weights that solve the equations bound every partial sum over paths. As each node is reachable, each loop
    also gets weight from outside. So it converges, and the solution is the only one.
    """
    classical = graph.net.question.classical
    looped = set() if classical else heads(graph.edges)
    complete = given.keys() == set(map(str, looped))
    require(complete, "weights", "graph.weights", "they are not given for exactly the nodes that close a loop")
    if classical:
        return {end.number: ONE for end in graph.ends}
    incoming: dict[int, list[Edge]] = defaultdict(list)
    for edge in graph.edges:
        incoming[edge.child].append(edge)
    weights = {START: ONE}  # an unweighed node has no entry

    def inflow(node: int) -> Fraction | None:
        if any(edge.parent not in weights for edge in incoming[node]):
            return None
        return total([weights[edge.parent] * edge.weight for edge in incoming[node]])

    for node in range(graph.size):
        weight = given[str(node)] if node in looped else inflow(node)
        if weight is not None:
            require(weight > 0, "weights", f"node {node}", "its weight is not positive")
            weights[node] = weight
    for node in sorted(looped & weights.keys()):
        require(weights[node] == inflow(node), "weights", f"node {node}", "its weight is not what flows into it")
    for end in graph.ends:
        require(end.number in weights, "weights", f"node {end.number}", "it counts, behind a loop that is not summed")
    return {end.number: weights[end.number] for end in graph.ends}
