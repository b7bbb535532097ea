"""The values that the kernel needs (coq/Quantities.v): what is demanded at the nodes, and all that it depends on."""

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from heapq import heappop, heappush
from typing import NamedTuple

from ..bitsets import bitset, members
from ..explore.budget import Budget
from ..explore.components import components
from ..explore.linear import ONE, add, add_all
from ..pullback.strings import PauliString, PauliSum
from ..quantum.pauli import X_BITS, columns
from ..surds import Real
from .graph import KernelNode
from .systems import Equation

Combination = list[tuple[int, Real]]  # of quantities, by their numbers


class Quantity(NamedTuple):
    """The sum, over the paths to a node, of weight times the expectation of an operator."""

    node: KernelNode
    operator: PauliSum


class Quantities:
    """Each is one Pauli string. With `spans`, those of a node are a basis of just what is demanded there instead.

    That is slower, but a loop that is stuck on a part of the state has a finite sum only on that span.
    """

    def __init__(self, nodes: Sequence[KernelNode], budget: Budget, *, spans: bool = False) -> None:
        self.all: list[Quantity] = []
        self._spans = spans
        self._nodes, self._budget = nodes, budget
        self._leading: dict[KernelNode, dict[PauliString, int]] = defaultdict(dict)
        self._new: dict[KernelNode, list[int]] = {}  # those that have no equation yet

    def express(self, node: KernelNode, operator: PauliSum) -> Combination:
        """Returns an operator's value at a node as a combination of quantities, which it adds if need be."""
        rest, known = prune(operator, node.touched), self._leading[node]
        if not self._spans:
            self._budget.spend(len(rest))
            return [(known[s] if s in known else self._add(node, s, {s: ONE}), x) for s, x in rest.items()]
        parts = []
        while rest:
            string = min(rest, key=coordinates)
            factor = rest[string]
            if string not in known:
                scale = ONE / factor
                self._add(node, string, {s: x * scale for s, x in rest.items()})
            parts.append((known[string], factor))
            self._budget.spend(len(basis := self.all[known[string]].operator))
            add_all(rest, basis, -factor)
        return parts

    def equations(self) -> list[Equation]:
        """Returns an equation for each quantity, after adding all the quantities that these depend on."""
        number = {node: i for i, node in enumerate(self._nodes)}
        terms: dict[int, Combination] = defaultdict(list)
        # Later nodes first, so that all the quantities of a node are pulled back together.
        for part in components([[number[edge.source] for edge in node.incoming] for node in self._nodes]):
            inside, waiting = set(part), sorted(-i for i in part)
            while waiting:
                node = self._nodes[-heappop(waiting)]
                new = self._new.pop(node, [])
                for edge in node.incoming if new else ():
                    pulled = edge.tree.pull(edge.leaves, [self.all[i].operator for i in new])
                    for i, operator in zip(new, pulled, strict=True):
                        parts = self.express(edge.source, operator)
                        terms[i] += parts if edge.share == 1 else [(j, x * edge.share) for j, x in parts]
                    if number[edge.source] in inside:
                        heappush(waiting, -number[edge.source])
        # Nothing is touched at the start, so its one quantity is its weight.
        return [Equation(Fraction(each.node is self._nodes[0]), terms[i]) for i, each in enumerate(self.all)]

    def _add(self, node: KernelNode, leading: PauliString, operator: PauliSum) -> int:
        """Adds a quantity, which is known by its leading string, and returns its number."""
        number = self._leading[node][leading] = len(self.all)
        self.all.append(Quantity(node, operator))
        self._new.setdefault(node, []).append(number)
        return number


def prune(operator: PauliSum, touched: int) -> PauliSum:
    """An operator with the same expectation wherever only these qubits have left |0>."""
    kept = _columns(touched)
    pruned: PauliSum = {}
    for string, factor in operator.items():
        if not string & ~kept & X_BITS:
            add(pruned, string & kept, factor)
    return pruned


@lru_cache(maxsize=4096)
def coordinates(string: PauliString) -> tuple[int, int]:
    """The qubits with X or Y, and those with Z or Y. The kernel orders strings by these."""
    slots = [divmod(slot - 2, 2) for slot in members(string)]
    return bitset(qubit for qubit, is_z in slots if not is_z), bitset(qubit for qubit, is_z in slots if is_z)


@lru_cache(maxsize=4096)
def _columns(qubits: int) -> PauliString:
    return columns(members(qubits))
