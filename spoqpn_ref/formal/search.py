"""Finding the graph of the edges that can happen. Only values tell which those are, so it grows in waves."""

from collections import deque
from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import ceil

from ..explore.budget import Budget
from ..progress import Progress
from ..pullback.strings import dominant
from ..surds import total
from .graph import KernelEdge, KernelGraph, KernelNode, connect
from .quantities import Quantities, prune
from .systems import Equation, solve, value

_FIRST_WAVE = 512  # nodes


def search(graph: KernelGraph, budget: Budget, progress: Progress) -> list[KernelNode]:
    """Returns the nodes that some run reaches, the root first, with only the edges that some run takes."""
    nodes: list[KernelNode] = [graph.root]
    impossible: set[KernelEdge] = set()
    while frontier := [node for node in nodes if node.moves is None]:
        progress(f"making the kernel's graph: {len(nodes):,} nodes")
        # A wave may waste its nodes behind impossible edges, so it only doubles what is sure.
        _grow(graph, frontier, max(_FIRST_WAVE, len(nodes)))
        impossible = set(_impossible(connect(graph.root), budget))
        nodes = connect(graph.root, impossible)
    for node in nodes:
        for move in node.moves or ():
            move.edges[:] = [edge for edge in move.edges if edge not in impossible]
    return nodes


def _grow(graph: KernelGraph, frontier: Sequence[KernelNode], count: int) -> None:
    """Expands up to `count` nodes, breadth first."""
    waiting = deque(frontier)
    while waiting and count:
        if (node := waiting.popleft()).moves is None:
            waiting.extend(edge.target for move in graph.expand(node) for edge in move.edges)
            count -= 1


def _impossible(nodes: Sequence[KernelNode], budget: Budget) -> Iterator[KernelEdge]:
    """Yields edges that no run takes. Any other that no run takes lies behind one of these."""
    quantities = Quantities(nodes, budget)
    doubtful = {}
    for edge in (edge for node in nodes for edge in node.incoming):
        probability = prune(edge.tree.probability(edge.leaves), edge.source.touched)
        if not dominant(probability):
            doubtful[edge] = quantities.express(edge.source, probability)
    values = solve(_discounted(quantities.equations())).values
    return (edge for edge, parts in doubtful.items() if not value(parts, values))


def _discounted(equations: list[Equation]) -> list[Equation]:
    """Gives every step one more factor, so small that all loops converge. No probability becomes 0 by that."""
    sizes = (total(-x if x < 0 else x for _, x in equation.terms) for equation in equations)
    discount = Fraction(1, 1 << ceil(float(max(sizes, default=0))).bit_length())
    return [Equation(constant, [(j, x * discount) for j, x in terms]) for constant, terms in equations]
