"""The state that a circuit of gates makes of untouched qubits, as an exact, sparse state vector.

A deep circuit spreads a Pauli string over 4^n others, but has only 2^n amplitudes, and a classical one has just one.
Phase and norm do not matter until the end, so exp(−iθP/2) is taken as (1 + cos θ) − i sin θ · P, scaled to integers.
"""

from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction
from functools import cache
from math import gcd, lcm

from ..core.bitsets import ones
from ..core.budget import borrow, spend
from ..core.input.instructions import Operation
from ..core.meaning.stabilizers import XS, count_ys
from ..core.numbers import ONE, ZERO
from .instructions import Rotation, Unitary, spelled
from .operators import PauliSum
from .surds import Real, collected, terms_of

# Each term is an integer times the root of a radicand, times a basis state. The root of a negative radicand is
# imaginary, and a basis state is written as the string of Xs that makes it of |0...0>.
Amplitudes = dict[tuple[int, int], int]
MOST_TERMS, MOST_WORK = 2**18, 2**25  # in the vector, and in all the vectors on the way
CLIFFORDS = {"S": "+Z", "H": "+Z +X +Z", "CX": "+ZI +IX -ZX"}  # up to a phase, as rotations by ±pi/2


def size(state: Amplitudes) -> int:
    """About how many bytes it takes."""
    return sum(200 + factor.bit_length() // 8 for factor in state.values())


def added(terms: Iterable[tuple[int, int, int, int]]) -> Amplitudes:
    """The sum of factor · √a · √b · basis state, over these (basis state, a, b, factor)."""
    total: Amplitudes = defaultdict(int)
    for basis, a, b, factor in terms:
        spend(1 + factor.bit_length() // 4000, "amplitudes")
        common = gcd(a, b)
        total[basis, a * b // common**2] += factor * (-common if a < 0 and b < 0 else common)
    borrow(size(total), "amplitudes")
    return {key: factor for key, factor in total.items() if factor}


def phase(string: int, basis: int, more: int = 0) -> tuple[int, int]:
    """What a string multiplies a basis state by, times i^more: a radicand that is 1 or −1, and a sign."""
    turns = more + count_ys(string) + 2 * (string >> 1 & basis).bit_count()
    return -1 if turns & 1 else 1, -1 if turns & 2 else 1


def column(rotations: list[Rotation], start: int) -> Amplitudes:
    """What some rotations make of a basis state, times a number that is the same for all basis states."""
    state = {(start, 1): 1}
    for axis, cosine, sine in rotations:
        same, turned = terms_of(1 + cosine), terms_of(sine)
        scale = lcm(*(factor.denominator for factor in (*same.values(), *turned.values())))
        terms = []
        for (basis, a), x in state.items():
            unit, sign = phase(axis, basis, 3)
            terms += [(basis, a, b, x * int(y * scale)) for b, y in same.items()]
            terms += [(basis ^ axis & XS, a, b * unit, x * sign * int(y * scale)) for b, y in turned.items()]
        state = added(terms)
    return state


def after(state: Amplitudes, gate: Unitary, xs: list[int]) -> Amplitudes:
    """Applies a gate whose qubit k has its X at the position xs[k]."""
    support = sum(1 << x for x in xs)

    @cache
    def entries(part: int) -> list[tuple[int, int, int]]:
        local = column(gate.rotations, sum((part >> x & 1) << 2 * k for k, x in enumerate(xs)))
        return [(part ^ sum(1 << xs[k // 2] for k in ones(basis)), b, y) for (basis, b), y in local.items()]

    return added(
        (basis ^ flips, a, b, x * y) for (basis, a), x in state.items() for flips, b, y in entries(basis & support)
    )


def simulated(operations: list[Operation]) -> Amplitudes | None:
    """The state after these gates, or None if it is too large to be of use."""
    gates: list[tuple[Unitary, list[int]]] = []
    for operation in operations:
        if isinstance(operation.adjoint, Unitary):
            gates.append((operation.adjoint, [target.bit_length() - 2 for target in operation.targets]))
        for name, a, b in operation.circuit.word if operation.circuit else ():
            gates.append((spelled(CLIFFORDS[name], ZERO, ONE), [2 * a, 2 * b] if name == "CX" else [2 * a]))
    state, work = {(0, 1): 1}, 0
    for number, gate in enumerate(gates, 1):
        state = after(state, *gate)
        work += len(state)
        if len(state) > MOST_TERMS or work > MOST_WORK:
            return None
        if number % 64 == 0 or number == len(gates):  # keeps the integers short
            common = gcd(*state.values())
            state = {key: factor // common for key, factor in state.items()}
    return state


def expectation_values(state: Amplitudes, strings: list[int]) -> dict[int, PauliSum]:
    """Each string P with its image <ψ|P|ψ>/<ψ|ψ> · I, unless that is 0."""
    amplitudes = defaultdict(list)
    for (basis, radicand), factor in state.items():
        amplitudes[basis].append((radicand, factor))

    @cache
    def overlaps(flips: int) -> Amplitudes:
        """Each amplitude, times the conjugate of the one that these Xs move it to."""
        spend(sum(1 + x.bit_length() ** 2 // 500_000 for x in state.values()), "amplitudes", memory=2 * size(state))
        pairs = (
            (basis, a, x, *other) for (basis, a), x in state.items() for other in amplitudes.get(basis ^ flips, ())
        )
        return added((basis, a, b, x * (y if b > 0 else -y)) for basis, a, x, b, y in pairs)

    def value(string: int) -> Real:
        terms = ((a, x, *phase(string, basis)) for (basis, a), x in overlaps(string & XS).items())
        total = added((0, a, unit, x * sign) for a, x, unit, sign in terms)
        return collected({}, ((a, Fraction(x)) for (_, a), x in total.items() if a > 0))  # the rest adds up to 0

    scale = ONE / value(0)
    return {string: {0: found * scale} for string in strings if (found := value(string))}
