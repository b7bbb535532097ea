"""Drives pyzx to the normal form one rule application at a time, and records each."""

import heapq
from collections.abc import Iterable, Mapping
from fractions import Fraction

from pyzx.graph.graph_s import GraphS
from pyzx.rewrite_rules.lcomp_rule import lcomp
from pyzx.rewrite_rules.pivot_rule import pivot
from pyzx.utils import EdgeType, VertexType

from .diagram import Diagram

Rewrite = tuple[str, *tuple[int, ...]]  # a rule's name and its spiders

_STEP_COST = 100  # a step takes about as long as toggling this many edges


class OverBudget(Exception):
    """The work allowed is used up."""


class _GraphLike(GraphS):
    """A pyzx graph that changes only as the rule says, at a cost that does not grow with the rest of the diagram."""

    def remove_isolated_vertices(self) -> None:
        """pyzx calls this after every rule. Here a scalar goes by a recorded step of its own."""

    def remove_vertices(self, vertices: Iterable[int]) -> None:
        for vertex in vertices:
            for neighbour in self.graph.pop(vertex):
                del self.graph[neighbour][vertex]

    def add_edge_table(self, etab: Mapping[tuple[int, int], list[int]]) -> None:
        """Both rules add one Hadamard edge for each pair, and two of them cancel."""
        graph, hadamard = self.graph, EdgeType.HADAMARD
        for u, v in etab:
            if v in graph[u]:
                del graph[u][v], graph[v][u]
            else:
                graph[u][v] = graph[v][u] = hadamard


class Rewriter:
    """Rewrites one diagram, and records the `steps`.

    Keeps the scalar itself, as pyzx's is not exact. `work` counts about one for each pair of spiders toggled.
    """

    def __init__(self, diagram: Diagram, budget: int | None = None) -> None:
        self.steps: list[Rewrite] = []
        self.work = 0
        self._budget = budget
        self._outputs, self._power, self._eighths = diagram.outputs, diagram.power, diagram.eighths
        self._graph = _GraphLike()
        for spider, phase in diagram.phases.items():
            self._graph.add_vertex(VertexType.Z, phase=Fraction(phase, 2), index=spider)
        self._graph.add_edges(diagram.edges(), EdgeType.HADAMARD)
        self._neighbours = self._graph.graph

    def diagram(self) -> Diagram:
        """The diagram as it is now."""
        phases = {spider: self._phase(spider) for spider in self._neighbours}
        neighbours = {spider: set(others) for spider, others in self._neighbours.items()}
        return Diagram(self._outputs, phases, neighbours, self._power, self._eighths % 8)

    def apply(self, rule: str, *spiders: int) -> None:
        """Applies one rule, and records it."""
        degrees = [len(self._neighbours[spider]) for spider in spiders]
        phases = [self._phase(spider) for spider in spiders]
        self.work += _STEP_COST + degrees[0] * degrees[-1]
        if self._budget is not None and self.work > self._budget:
            raise OverBudget
        if rule == "lcomp" and lcomp(self._graph, *spiders):
            self._power += 1
            self._eighths += 2 - phases[0]
        elif rule == "pivot" and pivot(self._graph, *spiders):
            self._power += 2
            self._eighths += phases[0] * phases[1]
        elif rule == "scalar" and degrees == phases == [0]:
            self._graph.remove_vertex(*spiders)
            self._power += 2
        else:
            raise ValueError(f"the ZX rule {rule} does not apply to the spiders {list(spiders)}")
        self.steps.append((rule, *spiders))

    def normalize(self) -> Diagram:
        """Rewrites the diagram to the reduced affine form with phases, and returns that.

        This is Gaussian elimination on the adjacency matrix. A tail is taken as a partner only if nothing else will do,
        and then the lowest, so the tails that go are the first basis of a matroid that the state alone determines.
        """
        self._remove_inner_spiders()
        for tail in range(self._outputs, 2 * self._outputs):
            if tail in self._neighbours and (self._phase(tail) % 2 or self._partner(tail) is not None):
                self._remove(tail)
        return self.diagram()

    def _remove_inner_spiders(self) -> None:
        """Removes the inner spiders, the least degree first, which keeps the graph sparse.

        Entries of the queue whose degree has changed since are skipped.
        """
        neighbours, first = self._neighbours, 2 * self._outputs
        queue = sorted((len(others), spider) for spider, others in neighbours.items() if spider >= first)
        while queue:
            degree, spider = heapq.heappop(queue)
            if spider in neighbours and len(neighbours[spider]) == degree:
                for other in self._remove(spider):
                    if other >= first and other in neighbours:
                        heapq.heappush(queue, (len(neighbours[other]), other))

    def _remove(self, spider: int) -> set[int]:
        """Removes the spider, and a partner if it needs one. Returns their neighbours."""
        touched = set(self._neighbours[spider])
        if self._phase(spider) % 2:
            self.apply("lcomp", spider)
        elif (partner := self._partner(spider)) is None:
            self.apply("scalar", spider)
        else:
            touched.update(self._neighbours[partner])
            if self._phase(partner) % 2:
                self.apply("lcomp", partner)  # which makes the spider's phase odd
                self.apply("lcomp", spider)
            else:
                self.apply("pivot", spider, partner)
        return touched

    def _partner(self, spider: int) -> int | None:
        """The neighbour to pivot with: the inner one of least degree, or else the lowest tail."""
        others = self._neighbours[spider]
        inner = [(len(self._neighbours[other]), other) for other in others if other >= 2 * self._outputs]
        return min(inner)[1] if inner else min((other for other in others if other >= self._outputs), default=None)

    def _phase(self, spider: int) -> int:
        """A spider's phase, in units of π/2."""
        phase = self._graph.phase(spider)
        return int(2 * phase.numerator // phase.denominator)
