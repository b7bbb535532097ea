"""The exact state vector after the unitary gates with which a program begins, on qubits that are still in |0>.

Through a deep circuit on n qubits, one Pauli string is pulled back to nearly 4^n. The state has 2^n amplitudes at most,
and only one if the circuit is classical, and it gives the value of any string.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cache, lru_cache
from itertools import takewhile
from math import gcd, lcm

import stim

from ..bitsets import union
from ..limits import MAX_AMPLITUDES
from ..model.programs import Gate, Instruction, Reset, Rotation
from ..quantum.pauli import MINUS, PHASE, X_BITS, Pauli, columns, from_letters, positive
from ..surds import Real, from_terms, terms_of
from .operations import cos_and_sin, whole_gates
from .strings import IDENTITY, Image, PauliString, span

# A vector, up to a factor. A key is a basis state, written as the Xs that make it from |0...0>, and a square-free
# integer r. Its value is the integer factor of √r in that amplitude; a negative r gives the imaginary part.
_Vector = dict[tuple[PauliString, int], int]
_Number = Mapping[int, int]  # the same for one amplitude
_Matrix = dict[PauliString, _Vector]  # by column

_GATE_QUBITS = 8  # of a rotation whose matrix is written out
_AMPLITUDES_FOR_A_TERM = 8  # they take about as long


class Opening:
    """The first `length` instructions of a program, which are simulated a little further each time it is asked."""

    def __init__(self, instructions: Sequence[Instruction], column_of: Mapping[str, int], zeroed: PauliString) -> None:
        self.length = 0
        self.mask: PauliString = 0
        self._work = 0  # the entries of the vector that gates have read
        self._vector: _Vector = {(0, 1): 1}
        self._column_of = column_of
        self._gates: list[list[Gate | Rotation]] = []
        for instruction in takewhile(lambda each: self._fits(each, zeroed), instructions):
            self._gates += whole_gates(op for op in instruction.operations if isinstance(op, Gate | Rotation))
            self.mask |= columns(
                column_of[name] for op in instruction.operations if not isinstance(op, Reset) for name in op.qubits
            )
            self.length += 1
        self._gates.reverse()

    def is_cheaper(self, terms: int, strings: int) -> bool:
        """Goes on until it has cost as much as so many terms. Says whether it can then value these strings for less."""
        work = _AMPLITUDES_FOR_A_TERM * terms
        while self._gates and self._work < work and len(self._vector) <= MAX_AMPLITUDES:
            self._work += len(self._vector)
            gate = tuple(self._gates.pop())
            numbers = tuple([(name, self._column_of[name]) for operation in gate for name in operation.qubits])
            self._vector = _apply(*_matrix(gate, numbers), self._vector)
        return bool(self.mask) and not self._gates and strings * len(self._vector) <= work

    def images(self, strings: list[PauliString]) -> Iterator[Image]:
        """Yields for each string its expectation value in the state, times the identity."""
        amplitudes = _by_basis(self._vector)
        norm = _overlap(amplitudes, self._vector)
        for string in strings:
            value = _overlap(amplitudes, _times_pauli(positive(string), self._vector)) / norm
            yield ((IDENTITY, value),) if value else ()

    def _fits(self, instruction: Instruction, zeroed: PauliString) -> bool:
        """Whether it is a unitary on qubits that started in |0>, or a reset of some that still are."""
        for operation in instruction.operations:
            touched = columns(self._column_of[name] for name in operation.qubits)
            idle = isinstance(operation, Reset) and operation.basis == "Z" and not touched & self.mask
            unitary = isinstance(operation, Gate | Rotation) and len(operation.qubits) <= _GATE_QUBITS
            if touched & ~zeroed or not (idle or unitary):
                return False
        return instruction.condition is True


@lru_cache(maxsize=4096)
def _matrix(gate: tuple[Gate | Rotation, ...], numbers: tuple[tuple[str, int], ...]) -> tuple[PauliString, _Matrix]:
    """The Xs of a gate's qubits, and its matrix on them.

    It multiplies the operations out, and divides by one entry. So a Toffoli gate has only the entries 0 and 1.
    """
    column_of = dict(numbers)
    xs = [from_letters("X", [number]) for number in column_of.values()]
    matrix: _Matrix = {basis: {(basis, 1): 1} for basis in span(xs)}
    for operation in gate:
        qubits = tuple(column_of[name] for name in operation.qubits)
        factor = _clifford(operation.name, qubits) if isinstance(operation, Gate) else _rotation(operation, qubits)
        matrix = {basis: _apply(columns(qubits) & X_BITS, factor, column) for basis, column in matrix.items()}
    first = next(iter(_by_basis(matrix[0]).values()))
    conjugate = {root: -x if root < 0 else x for root, x in first.items()}
    [inverse] = _integers([Fraction(1) / _overlap({0: first}, {(0, root): x for root, x in first.items()})])
    matrix = {basis: _scaled(inverse, _scaled(conjugate, column)) for basis, column in matrix.items()}
    common = gcd(*(x for column in matrix.values() for x in column.values()))
    return union(xs), {basis: {key: x // common for key, x in column.items()} for basis, column in matrix.items()}


def _rotation(rotation: Rotation, qubits: Sequence[int]) -> _Matrix:
    """exp(-iθP/2) is a multiple of (1 + cos θ) - i sin θ · P."""
    cos, sin = cos_and_sin(rotation.angle)
    stays, turns = _integers([1 + cos, -sin])
    axis = from_letters(rotation.paulis, qubits)
    units: _Matrix = {basis: {(basis, 1): 1} for basis in span(from_letters("X", [q]) for q in qubits)}
    return {
        basis: _sum([_scaled(stays, unit), _scaled({-root: x for root, x in turns.items()}, _times_pauli(axis, unit))])
        for basis, unit in units.items()
    }


def _clifford(name: str, qubits: Sequence[int]) -> _Matrix:
    """From the gate's tableau: U|0> is fixed by the images of the Zs, and U X|b> = (U X U†) U|b>."""
    tableau = stim.Tableau.from_named_gate(name)

    def pauli(image: stim.PauliString) -> Pauli:
        return from_letters(str(image)[1:].replace("_", "I"), qubits) ^ (MINUS if image.sign == -1 else 0)

    xs = [from_letters("X", [q]) for q in qubits]
    candidates: list[_Vector] = [{(basis, 1): 1} for basis in span(xs)]
    for i in range(len(qubits)):
        candidates = [_sum([each, _times_pauli(pauli(tableau.z_output(i)), each)]) for each in candidates]
    matrix = {0: next(filter(None, candidates))}
    for i, x in enumerate(xs):
        matrix |= {basis | x: _times_pauli(pauli(tableau.x_output(i)), column) for basis, column in matrix.items()}
    return matrix


def _apply(xs: PauliString, matrix: _Matrix, vector: _Vector) -> _Vector:
    """The vector after a matrix on the qubits of `xs`."""
    result: _Vector = defaultdict(int)
    for (basis, root), x in vector.items():
        for (row, other), y in matrix[basis & xs].items():
            product, whole = _root_product(root, other)
            result[basis & ~xs | row, product] += x * (y * whole)
    return {key: x for key, x in result.items() if x}


def _scaled(number: _Number, vector: _Vector) -> _Vector:
    """The vector times a number."""
    return _apply(0, {0: {(0, root): x for root, x in number.items()}}, vector)


def _sum(vectors: Iterable[_Vector]) -> _Vector:
    """The sum of some vectors."""
    result: _Vector = defaultdict(int)
    for vector in vectors:
        for key, x in vector.items():
            result[key] += x
    return {key: x for key, x in result.items() if x}


def _times_pauli(pauli: Pauli, vector: _Vector) -> _Vector:
    """The vector after i^k X^x Z^z."""
    xs, zs = pauli & X_BITS, pauli >> 1 & X_BITS
    moved = {(basis ^ xs, root): -x if (basis & zs).bit_count() % 2 else x for (basis, root), x in vector.items()}
    return _scaled(({1: 1}, {-1: 1}, {1: -1}, {-1: -1})[pauli & PHASE], moved)


def _overlap(left: Mapping[PauliString, _Number], right: _Vector) -> Real:
    """The real part of <left|right>."""
    terms: dict[int, int] = defaultdict(int)
    for (basis, root), x in right.items():
        for other, y in left.get(basis, {}).items():
            if (root < 0) == (other < 0):
                product, whole = _root_product(abs(root), abs(other))
                terms[product] += x * y * whole
    return from_terms((root, Fraction(x)) for root, x in terms.items())


def _by_basis(vector: _Vector) -> dict[PauliString, dict[int, int]]:
    """The amplitudes of a vector."""
    amplitudes: dict[PauliString, dict[int, int]] = {}
    for (basis, root), x in vector.items():
        amplitudes.setdefault(basis, {})[root] = x
    return amplitudes


def _integers(numbers: Sequence[Real]) -> list[_Number]:
    """The numbers times their common denominator."""
    scale = lcm(*(x.denominator for number in numbers for x in terms_of(number).values()))
    return [{root: int(x * scale) for root, x in terms_of(number).items()} for number in numbers]


@cache
def _root_product(a: int, b: int) -> tuple[int, int]:
    """The square-free r and the integer k with √a · √b = k √r."""
    shared = gcd(a, b)
    return a * b // shared**2, -shared if a < 0 and b < 0 else shared
