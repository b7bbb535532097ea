"""The state of all qubits, from which a program borrows only the part that it can affect."""

from typing import NamedTuple

from ..bitsets import members, union
from .pauli import X_BITS, columns, support
from .stabilizers import Group

_Z_BITS = X_BITS << 1


class State(NamedTuple):
    """The state of all qubits. Most of a large network's wait in |0>, so their generators +Z are bits of one int."""

    zeros: int
    entangled: Group  # every other generator

    @classmethod
    def initial(cls, qubits: int) -> "State":
        """So many qubits in |0>."""
        return cls(columns(range(qubits)) & _Z_BITS, ())

    @property
    def rank(self) -> int:
        """The number of generators."""
        return self.zeros.bit_count() + len(self.entangled)

    def split(self, touched: int) -> tuple[Group, "State"]:
        """The smallest tensor factor that holds the touched columns, and the rest."""
        part = [1 << bit for bit in members(self.zeros & touched)]
        zeros, rest = self.zeros & ~touched, self.entangled
        while linked := [row for row in rest if row & touched]:
            part += linked
            rest = tuple([row for row in rest if not row & touched])
            touched = support(union(linked))
        return tuple(sorted(part)), State(zeros, rest)

    def join(self, part: Group) -> "State":
        """Undoes `split`. Canonical forms on disjoint qubits together are canonical."""
        zeros, rows = self.zeros, list(self.entangled)
        for row in part:
            if row.bit_count() == 1 and row & _Z_BITS:
                zeros |= row
            else:
                rows.append(row)
        return State(zeros, tuple(sorted(rows)))

    def with_zeros(self, qubits: int) -> "State":
        """These columns, which no generator may entangle, are put in |0>."""
        return State(self.zeros | qubits & _Z_BITS, self.entangled)

    def first_qubits(self, count: int) -> Group:
        """The reduced state of qubits 0 to count - 1: as pivots are highest bits, the rows that lie within them."""
        bound = 1 << 2 * count + 2
        rows = [1 << bit for bit in members(self.zeros & bound - 1)] + [row for row in self.entangled if row < bound]
        return tuple(sorted(rows))
