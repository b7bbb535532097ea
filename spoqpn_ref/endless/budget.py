"""How much work a search for every depth may do."""

from ..explore.budget import Budget
from ..limits import EDGES_PER_NODE

NODE = EDGES_PER_NODE  # the steps that a node is worth; following an edge is one


class Exhausted(Exception):
    """A budget is spent. It never leaves this package, which knows what had been shown by then."""


def worth(nodes: int) -> Budget:
    """A budget for as much work as so many nodes take."""
    return Budget(nodes * NODE, Exhausted)
