"""Mixed stabilizer states.

A Pauli string is an int with bit 2q for X and bit 2q + 1 for Z on qubit q; both make Y. A state is a Group, which has
no signs, and an int of signs, in which bit k + 2 belongs to the generator whose highest bit is k.

What an operation does to the group does not depend on the signs, and the new signs are parities of the old ones.
So it is worked out once for each group, on rows whose sign is a *form*: the mask of the bits to take the parity of.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable
from functools import lru_cache
from threading import Lock
from typing import Any, NamedTuple, TypeVar, cast
from weakref import WeakValueDictionary

from ..bitsets import ones, union
from ..budget import spend
from ..errors import LIMITS
from ..input.gates import Circuit, Primitives

Row = tuple[int, int]  # a Pauli and a form
CONSTANT, OUTCOME = 1, 2  # the two lowest bits of a form: a minus sign, and the result of a measurement
XS = (1 << 2 * LIMITS["qubits"]) // 3  # X on every qubit


def sign(form: int, signs: int) -> int:
    """The value of a form in a state with these signs: 1 for minus."""
    return (form & (signs | CONSTANT)).bit_count() & 1


def signs_in(form: int, states: Collection[int]) -> int:
    """The values of a form in the states with these signs, as the digits of an int. It is 0 if all are plus."""
    spend(1 + len(states) // 2, "stabilizers")
    return int.from_bytes(bytes(sign(form, signs) for signs in states))


def dual(pauli: int) -> int:
    """The string with X and Z exchanged."""
    return (pauli & XS) << 1 | pauli >> 1 & XS


def anticommute(p: int, q: int) -> int:
    """1 if two strings anticommute, else 0."""
    return (p & dual(q)).bit_count() & 1


def syndrome(pauli: int, rows: list[Row]) -> int:
    """The set of the rows that a string anticommutes with."""
    return union(anticommute(pauli, other) << i for i, (other, _) in enumerate(rows))


def count_ys(pauli: int) -> int:
    """How many letters of a string are Y."""
    return (pauli & pauli >> 1 & XS).bit_count()


def quarter_turns(p: int, q: int) -> int:
    """The power of i by which pq differs from the string p ^ q. Y is iXZ, and a Z of p passes an X of q for -1."""
    return count_ys(p) + count_ys(q) - count_ys(p ^ q) + 2 * (p >> 1 & q & XS).bit_count()


def times(a: Row, b: Row) -> Row:
    """The product of rows that commute."""
    spend(2 + a[0].bit_length() // 1000, "stabilizers")
    return a[0] ^ b[0], a[1] ^ b[1] ^ quarter_turns(a[0], b[0]) >> 1 & CONSTANT


def subgroup(rows: Iterable[Row], defect: Callable[[Row], int]) -> list[Row]:
    """Generators of the elements without defect, where a product's defect is the xor of its factors'."""
    kept = []
    pivots: dict[int, tuple[Row, int]] = {}
    for row in rows:
        left = defect(row)
        while pivot := pivots.get(left.bit_length()):
            row, left = times(row, pivot[0]), left ^ pivot[1]
        if left:
            pivots[left.bit_length()] = row, left
        else:
            kept.append(row)
    return kept


def echelon(rows: Iterable[Row]) -> dict[int, Row]:
    """The reduced echelon form, by highest bit. It is the same for all generators of one group."""
    basis: dict[int, Row] = {}
    for row in rows:
        while (top := row[0].bit_length() - 1) in basis:
            row = times(row, basis[top])
        if row[0]:
            basis[top] = row
    pivots = 0
    for top in sorted(basis):
        for lower in ones(basis[top][0] & pivots):
            basis[top] = times(basis[top], basis[lower])
        pivots |= 1 << top
    return basis


class Group:
    """Generators in reduced echelon form. Those that are a lone Z are only bits of `zs`, so idle qubits are free."""

    def __init__(self, zs: int, rows: dict[int, Row]) -> None:
        self.zs, self.rows, self.pivots = zs, rows, sum(1 << top for top in rows)
        self.size = 500 + zs.bit_length() // 4 + sum(200 + top // 4 for top in rows)  # in bytes

    def generators(self, qubits: int = -1) -> list[Row]:
        """Its generators, except the lone Zs outside `qubits`."""
        spend(1 + len(self.rows) + (self.zs & qubits).bit_count(), "stabilizers")
        return [*self.rows.values(), *((1 << top, 4 << top) for top in ones(self.zs & qubits))]

    def divide(self, pauli: int) -> Row:
        """What remains of a string modulo the group. If that is 0, the form gives the string's sign in a state."""
        row = pauli & ~self.zs, (pauli & self.zs) << 2
        for top in ones(pauli & self.pivots):
            row = times(row, self.rows[top])
        return row


State = tuple[Group, int]
F = TypeVar("F", bound=Callable[..., Any])


class Memory:
    """Makes equal groups identical, in all threads, and remembers what was worked out for the latest ones."""

    def __init__(self) -> None:
        self.groups: WeakValueDictionary[tuple[int, ...], Group] = WeakValueDictionary()
        self.lock, self.size = Lock(), 0
        self.caches: list[Any] = []

    def once_per_group(self, function: F) -> F:
        """Caches a function of a group, until too much is remembered."""
        self.caches.append(lru_cache(maxsize=2**16)(function))
        return cast(F, self.caches[-1])

    def the_one(self, group: Group) -> Group:
        """The one object for a group with these generators."""
        spend(10 + group.size // 100, "stabilizers")
        with self.lock:
            self.size += group.size
            if self.size > 100_000_000:
                self.size = 0
                for cache in self.caches:
                    cache.cache_clear()
            return self.groups.setdefault((group.zs, *(pauli for pauli, _ in group.rows.values())), group)


MEMORY = Memory()
once_per_group = MEMORY.once_per_group


class Change(NamedTuple):
    """A new group, and the way from old signs to its signs."""

    group: Group
    kept: int
    forms: list[tuple[int, int]]

    def of(self, signs: int) -> State:
        """The new state, from the old signs."""
        return self.group, signs & self.kept | union(bit * sign(form, signs) for bit, form in self.forms)


def generated(rows: Iterable[Row], zs: int = 0) -> Change:
    """The group of `rows`, and of lone Zs on other qubits."""
    kept, forms, others = zs << 2, [], {}
    for top, (pauli, form) in sorted(echelon(rows).items()):
        if form == 4 << top:
            kept |= form
        elif form:
            forms.append((4 << top, form))
        if top % 2 and pauli == 1 << top:
            zs |= pauli
        else:
            others[top] = pauli, 4 << top
    return Change(MEMORY.the_one(Group(zs, others)), kept, forms)


def columns(paulis: list[int], mask: int) -> dict[int, int]:
    """For each bit of the mask, the set of the Paulis that have it."""
    column: dict[int, int] = defaultdict(int)
    for i, pauli in enumerate(paulis):
        for k in ones(pauli & mask):
            column[k] |= 1 << i
    return column


def from_columns(column: dict[int, int], paulis: list[int]) -> list[int]:
    """Puts the columns back into Paulis that lack those bits."""
    for k, holders in column.items():
        for i in ones(holders):
            paulis[i] |= 1 << k
    return paulis


def conjugate(column: dict[int, int], gates: Primitives) -> int:
    """Applies gates to columns in place, by Aaronson and Gottesman's rules. Returns the strings that change sign."""
    spend(len(gates), "gates")
    minus = 0
    for gate, a, b in gates:
        x, z = column[2 * a], column[2 * a + 1]
        if gate == "CX":
            minus ^= x & column[2 * b + 1] & ~(z ^ column[2 * b])
            column[2 * b] ^= x
            column[2 * a + 1] ^= column[2 * b + 1]
        else:
            minus ^= x & z
            column[2 * a], column[2 * a + 1] = (z, x) if gate == "H" else (x, x ^ z)
    return minus


@once_per_group
def conjugated(group: Group, circuit: Circuit) -> Change:
    """What a run of gates does to a group."""
    before = group.generators(circuit.qubits)
    column = columns([pauli for pauli, _ in before], circuit.qubits)
    minus = conjugate(column, circuit.word)
    paulis = from_columns(column, [pauli & ~circuit.qubits for pauli, _ in before])
    images = [(paulis[i], form ^ minus >> i & CONSTANT) for i, (_, form) in enumerate(before)]
    return generated(images, group.zs & ~circuit.qubits)


@once_per_group
def flipped(group: Group, error: int) -> int:
    """The signs that a Pauli error changes."""
    return sum(form for pauli, form in group.generators(dual(error)) if anticommute(pauli, error))


@once_per_group
def measured(group: Group, pauli: int) -> Change | int:
    """What measuring a string does: the form of the result if it is certain, else the change for a fair result."""
    remainder, form = group.divide(pauli)
    if not remainder:
        return form
    qubits = pauli | dual(pauli)
    commuting = subgroup(group.generators(qubits), lambda row: anticommute(row[0], pauli))
    return generated([*commuting, (pauli, OUTCOME)], group.zs & ~qubits)


@once_per_group
def replaced(group: Group, qubits: int, pauli: int) -> Change:
    """Traces out the qubits, and leaves them in the +1 eigenstate of `pauli`; for 0, maximally mixed."""
    outside = subgroup(group.rows.values(), lambda row: row[0] & qubits)
    return generated([*outside, (pauli, 0)], group.zs & ~qubits)


def traced_out(state: State, qubits: int) -> State:
    """The state with these qubits maximally mixed."""
    return replaced(state[0], qubits, 0).of(state[1]) if qubits else state
