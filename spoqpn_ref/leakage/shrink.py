"""Mapping a sum of stabilizer states, or of Paulis, to the fewest qubits that keep its trace norm."""

from collections.abc import Collection, Iterable

from ..bitsets import independent
from ..errors import LimitError
from ..limits import MAX_BLOCK_QUBITS, MAX_PAULI_BITS
from ..quantum.pauli import MINUS, PHASE, Pauli, anticommute, from_letters, multiply, positive
from ..quantum.stabilizers import Group, canonical, remainder

Place = tuple[int, int, int]  # for ± X^x Z^z: x, z and the sign. For ± i X^x Z^z, the size of a block is added to x


class Shrinking:
    """Sends what all states share to the identity, and the rest of their stabilizers' span to few qubits.

    The r anticommuting pairs of a symplectic basis become X and Z on the first r qubits, and its c central elements Z
    on c more.
    """

    def __init__(self, common: Group, frames: Collection[Group]) -> None:
        rows = dict.fromkeys(row for frame in frames for row in frame)
        pairs, centre = _symplectic_basis(spanning_beyond(common, rows))
        self.r, self.c = len(pairs), len(centre)
        self.size, self.count = 2**self.r, 2**self.c  # of the blocks
        basis = [(x, "X", q) for q, (x, _) in enumerate(pairs)] + [(z, "Z", q) for q, (_, z) in enumerate(pairs)]
        basis += [(z, "Z", q) for q, z in enumerate(centre, self.r)]
        # Each element beside its image: these commute, so they form a group that translates by multiplication.
        # It reverses products, which transposes the result and keeps its spectrum.
        beside = [multiply(self._raised(positive(big)), from_letters(letter, [q])) for big, letter, q in basis]
        self._dictionary = canonical([*map(self._raised, common), *beside])

    @property
    def small(self) -> bool:
        """Whether the blocks are within the limits."""
        return self.r <= MAX_BLOCK_QUBITS and 2 * self.r + self.c <= MAX_PAULI_BITS

    def too_large(self) -> LimitError:
        """The refusal for blocks that are not `small`."""
        return LimitError(
            f"the difference of two posteriors shrinks only to 2^{self.c} blocks of size 2^{self.r}; the limits "
            f"for 2^c blocks of size 2^r are r ≤ {MAX_BLOCK_QUBITS} and 2r + c ≤ {MAX_PAULI_BITS}. "
            "Give the attacker fewer of the qubits on which the runs differ"
        )

    def image(self, pauli: Pauli) -> Pauli:
        """The Pauli string on the few qubits that this one is sent to."""
        return remainder(self._raised(pauli), self._dictionary)

    def place(self, image: Pauli) -> Place:
        """Where the coefficient of an image belongs in a table."""
        digits = f"{image >> 2:0{2 * (self.r + self.c) + 2}b}"
        return int(digits[1::2], 2) + image % 2 * self.size, int(digits[::2], 2), -1 if image & MINUS else 1

    def _raised(self, pauli: Pauli) -> Pauli:
        """The Pauli string moved up past the small register."""
        return (pauli & ~PHASE) << 2 * (self.r + self.c) | pauli & PHASE


def spanning_beyond(common: Group, rows: Iterable[Pauli]) -> list[Pauli]:
    """The first of the rows that, with `common`, span them all. Without their phases."""
    vectors = [row & ~PHASE for row in (*common, *rows)]
    return [vectors[i] for i in independent(vectors)[len(common) :]]


def _symplectic_basis(vectors: Iterable[int]) -> tuple[list[tuple[int, int]], list[int]]:
    """The anticommuting pairs and the central elements of a basis of the vectors' span."""
    pairs, centre = [], []
    rest = list(vectors)
    while rest:
        x = rest.pop()
        z = next((other for other in rest if anticommute(x, other)), None)
        if z is None:
            centre.append(x)
            continue
        pairs.append((x, z))
        rest = [v ^ (x if anticommute(v, z) else 0) ^ (z if anticommute(v, x) else 0) for v in rest if v != z]
    return pairs, centre
