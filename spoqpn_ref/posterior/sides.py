"""One side of an observation: the paper's Ω, as its trace and its posterior."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property, partial
from typing import TYPE_CHECKING, cast

from ..explore.graph import Graph
from ..model.runs import Run, Step
from ..quantum import pauli
from ..quantum.mixtures import merge
from ..quantum.stabilizers import Group
from ..surds import Real, to_text
from .masks import Masking

if TYPE_CHECKING:  # the states engine need not load the other
    from ..pullback.graph import PauliGraph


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
    """The secret or the public configurations of one observation: their weight, their posterior and one of them.

    `state` has the heaviest term first. For the classical question it is empty, and `weight` is 0.

    The `paulis` engine gives the non-zero expectation values by Pauli string in its place.
    """

    find_witness: Callable[[], Run] = field(repr=False, compare=False)
    weight: Real = Fraction(0)
    state: tuple[Term, ...] = ()
    paulis: Mapping[str, Real] | None = field(default=None, hash=False)

    @cached_property
    def witness(self) -> Run:
        """One of its configurations. The `paulis` engine has to search for it, so it is found on first use."""
        return self.find_witness()

    def __getstate__(self) -> dict[str, object]:
        """The witness travels to another process, and the graph that it is found in does not."""
        return vars(self) | {"witness": self.witness, "find_witness": None}

    def mixture(self) -> dict[Group, Fraction]:
        """The weight of each stabilizer state in the posterior."""
        return {term.group: term.weight for term in self.state}

    def to_json(self) -> dict[str, object]:
        if self.paulis:
            paulis = {string: to_text(value) for string, value in self.paulis.items()}
            return {"weight": to_text(self.weight), "state": None, "paulis": paulis, "witness": str(self.witness)}
        if not self.state:
            return {"witness": str(self.witness)}
        state = [{"weight": to_text(term.weight), "stabilizers": list(term.stabilizers)} for term in self.state]
        return {"weight": to_text(self.weight), "state": state, "witness": str(self.witness)}


def sum_side(graph: Graph, ends: list[int], masking: Masking) -> Side | None:
    """Sums these ends of the graph, after the masks; None if there are none."""
    if not ends:
        return None
    witness = partial(graph.run_to, ends[0])
    if graph.engine == "paulis":
        return Side(witness, graph.weight(ends), paulis=cast("PauliGraph", graph).posterior(ends, masking.policy))
    if not graph.weights:
        return Side(witness)
    width = len(graph.net.model.attacker)
    views = (graph.net.view(graph.nodes[n].bits, graph.nodes[n].state) for n in ends)
    weights = cast(Sequence[Fraction], graph.weights)
    shares = masking.apply(merge((view, weights[n], (n, ())) for view, n in zip(views, ends, strict=True)))
    whole = sum((weight for _, weight, _ in shares), Fraction(0))
    terms = [
        Term(weight / whole, tuple([pauli.to_text(row, width) for row in group]), group, node, masks)
        for group, weight, (node, masks) in shares
    ]
    terms.sort(key=lambda term: term.stabilizers)
    terms.sort(key=lambda term: term.weight, reverse=True)
    return Side(witness, whole, tuple(terms))
