"""Pauli operators as ints, which hash and multiply quickly.

The two lowest bits are k in i^k X^x Z^z. Qubit q has its x at bit 2q + 2 and its z at bit 2q + 3.
"""

from collections.abc import Iterable
from functools import lru_cache

from ..bitsets import union
from ..limits import MAX_QUBITS

Pauli = int

PHASE = 3
MINUS = 2  # -P is P ^ MINUS
X_BITS = 4 * ((1 << 32 * MAX_QUBITS) // 3)  # with room for a second register, or for the bits as registers

_LETTERS = "IXZY"


def multiply(a: Pauli, b: Pauli) -> Pauli:
    """The product ab, with its phase. Each Z of a that must pass an X of b gives -1."""
    crossings = (a >> 1 & b & X_BITS).bit_count()
    return (a ^ b) & ~PHASE | (a + b + 2 * crossings) & PHASE


def anticommute(a: Pauli, b: Pauli) -> bool:
    """Whether ab = -ba."""
    return ((a >> 1 & b ^ b >> 1 & a) & X_BITS).bit_count() % 2 == 1


def positive(pauli: Pauli) -> Pauli:
    """The product of the same letters with the sign +. Each Y = iXZ brings a factor i."""
    return pauli & ~PHASE | (pauli >> 1 & pauli & X_BITS).bit_count() & PHASE


def from_letters(letters: str, qubits: Iterable[int]) -> Pauli:
    """The Pauli with these letters on these qubits, and the sign +."""
    return positive(union(_LETTERS.index(letter) << 2 * q + 2 for letter, q in zip(letters, qubits, strict=True)))


def to_letters(pauli: Pauli, qubits: Iterable[int]) -> str:
    """A Pauli's letters on these qubits."""
    return "".join([_LETTERS[pauli >> 2 * q + 2 & 3] for q in qubits])


@lru_cache(maxsize=4096)
def to_text(pauli: Pauli, width: int) -> str:
    """A Hermitian Pauli on the first qubits, such as "-XIZ"."""
    return ("+" if pauli == positive(pauli) else "-") + to_letters(pauli, range(width))


def columns(qubits: Iterable[int]) -> int:
    """Both bits of each of these qubits."""
    return union([3 << 2 * q + 2 for q in qubits])


def support(pauli: Pauli) -> int:
    """Both bits of each qubit on which it acts."""
    return 3 * ((pauli | pauli >> 1) & X_BITS)
