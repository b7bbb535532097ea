"""Diagrams as laid-out pyzx graphs. Bras are inputs and kets are outputs, so `to_matrix()` is the operator."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from fractions import Fraction

from pyzx.graph.graph_s import GraphS
from pyzx.rewrite_rules.color_change_rule import color_change
from pyzx.rewrite_rules.remove_id_rule import remove_id
from pyzx.utils import EdgeType, VertexType

from .diagram import Builder, Diagram, Wire

Position = tuple[float, float]  # pyzx's qubit (downwards) and row (to the right)


def draw_start(builder: Builder, qubits: Sequence[str]) -> GraphS:
    """Lays out a run's diagram.

    Time runs to the right. The kets are above, and the bras are their mirror image; ties lie on the mirror, lane 0.

    Spiders keep their numbers, so a proof's steps can be followed in the picture.
    """
    diagram = builder.diagram
    lanes: dict[str, int] = defaultdict(lambda: 1, {qubit: len(qubits) + 1 - i for i, qubit in enumerate(qubits)})
    positions: dict[int, Position] = {}
    last: dict[int, float] = defaultdict(float)
    for qubit, spiders in builder.history:
        lane, spider = (lanes[qubit], spiders.ket) if isinstance(spiders, Wire) else (0, spiders)
        earlier = [positions[other][1] for other in diagram.neighbours[spider] if other in positions]
        # Half a column after its neighbours, so that no edge runs straight down through other spiders.
        last[lane] = row = max([last[lane] + 1, *(other + 0.5 for other in earlier)])
        positions[spider] = (-lane, row)
        if isinstance(spiders, Wire):
            positions[spiders.bra] = (lane, row)
    width = max(last.values(), default=0)
    boundaries: list[Position] = []
    for j, qubit in enumerate(builder.attacker):
        ket, bra, tail, lane = 2 * j, 2 * j + 1, diagram.outputs + 2 * j, lanes[qubit]
        underneath = len(qubits) + 2 + j  # pyzx needs inputs on the left, so the bra's wire runs back below the rest
        positions |= {tail: (-lane, width + 1), tail + 1: (lane, width + 1)}
        positions |= {ket: (-lane, width + 2), bra: (underneath, width + 2)}
        boundaries += [(-lane, width + 3), (underneath, 0)]
    return _to_pyzx(diagram, positions, boundaries)


def draw_end(diagram: Diagram) -> GraphS:
    """A normal form, with the bras on the left, the kets on the right and the tails between them, as X spiders."""
    positions: dict[int, Position] = {}
    boundaries: list[Position] = []
    for output in range(diagram.outputs):
        qubit, outwards = output // 2, -1 if output % 2 else 1
        positions[diagram.outputs + output] = (qubit, outwards)
        positions[output] = (qubit, 2 * outwards)
        boundaries.append((qubit, 3 * outwards))
    graph = _to_pyzx(diagram, positions, boundaries)
    for tail in range(diagram.outputs, 2 * diagram.outputs):
        if tail in diagram.phases:
            color_change(graph, tail)
    sides = set(graph.inputs()), set(graph.outputs())
    for spider in diagram.phases:
        if not any(side.issuperset(graph.neighbors(spider)) for side in sides):  # a cup needs a spider to bend round
            remove_id(graph, spider)
    return graph


def _to_pyzx(diagram: Diagram, positions: Mapping[int, Position], boundaries: Sequence[Position]) -> GraphS:
    """The diagram as a pyzx graph, with its spiders and boundaries at these positions."""
    top = min((qubit for qubit, _ in positions.values()), default=0)
    left = min((row for _, row in [*positions.values(), *boundaries]), default=0)
    graph = GraphS()
    for spider, phase in diagram.phases.items():
        qubit, row = positions[spider]
        graph.add_vertex(VertexType.Z, qubit - top, row - left, Fraction(phase, 2), index=spider)
    edges = diagram.edges()
    graph.add_edges(edges, EdgeType.HADAMARD)
    ends = [graph.add_vertex(VertexType.BOUNDARY, qubit - top, row - left) for qubit, row in boundaries]
    graph.add_edges(enumerate(ends))
    graph.set_outputs(tuple(ends[0::2]))
    graph.set_inputs(tuple(ends[1::2]))
    graph.scalar.add_power(diagram.power + len(edges))  # pyzx's edges carry their own 1/√2
    graph.scalar.add_phase(Fraction(diagram.eighths, 4))
    return graph
