"""One side of an observation: the paper's Ω, as its trace and its posterior."""

from dataclasses import dataclass, field
from fractions import Fraction

from ..explore.graph import Graph
from ..model.runs import Run, Step
from ..quantum import pauli
from ..quantum.mixtures import merge
from ..quantum.stabilizers import Group
from ..rationals import to_text
from .masks import Masking


@dataclass(frozen=True)
class Term:
    """A stabilizer state of the attacker's qubits, and its share of the posterior."""

    weight: Fraction
    stabilizers: tuple[str, ...]
    # Not part of the public API: the state as the engine holds it, and one way to it.
    group: Group = field(repr=False, compare=False)
    node: int = field(repr=False, compare=False)
    masks: tuple[Step, ...] = field(repr=False, compare=False)


@dataclass(frozen=True)
class Side:
    """`state` has the heaviest term first. For the classical question it is empty, and `weight` is 0."""

    witness: Run
    weight: Fraction = Fraction(0)
    state: tuple[Term, ...] = ()

    def mixture(self) -> dict[Group, Fraction]:
        return {term.group: term.weight for term in self.state}

    def to_json(self) -> dict[str, object]:
        if not self.state:
            return {"witness": str(self.witness)}
        state = [{"weight": to_text(term.weight), "stabilizers": list(term.stabilizers)} for term in self.state]
        return {"weight": to_text(self.weight), "state": state, "witness": str(self.witness)}


def sum_side(graph: Graph, ends: list[int], masking: Masking) -> Side | None:
    if not ends:
        return None
    witness = graph.nodes[ends[0]].run()
    if not graph.weights:
        return Side(witness)
    width = len(graph.net.model.attacker)
    shares = masking.apply(merge((graph.nodes[n].state.first_qubits(width), graph.weights[n], (n, ())) for n in ends))
    total = sum((weight for _, weight, _ in shares), Fraction(0))
    terms = [
        Term(weight / total, tuple([pauli.to_text(row, width) for row in group]), group, node, masks)
        for group, weight, (node, masks) in shares
    ]
    terms.sort(key=lambda term: term.stabilizers)
    terms.sort(key=lambda term: term.weight, reverse=True)
    return Side(witness, total, tuple(terms))
