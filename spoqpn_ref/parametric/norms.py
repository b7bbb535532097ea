"""Trace norms as functions of a constant: sums of rational functions times square roots."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from fractions import Fraction
from functools import reduce
from math import isqrt, lcm
from typing import Any, NamedTuple

from flint import fmpq_poly, fmpz

from ..errors import InputError
from ..leakage.blocks import of_paulis, of_states, trace_and_discriminant
from ..leakage.parts import difference, pauli_difference
from ..limits import MAX_PAULI_BITS
from ..posterior.sides import Side
from .intervals import OpenInterval, Polynomial, factored, integral
from .varying import Function, Poly, quotient, top_and_bottom

ONE: Polynomial = (1,)
_SMALL_PRIME_BITS = 16


class Maximum(NamedTuple):
    """The largest of sums that cross at an irrational point, or that could not be compared. It is never negative."""

    among: frozenset["RadicalSum"]


# Each term is a factor, and a Maximum or the square root of a polynomial. None of the latter is negative.
RadicalSum = frozenset[tuple[Function, Polynomial | Maximum]]
Piecewise = Callable[[OpenInterval], RadicalSum]


def plain(function: Function) -> RadicalSum:
    """A rational function as a sum. It loses its point, so that equal functions are equal here."""
    return frozenset({(quotient(*top_and_bottom(function)), ONE)} if function else ())


def total(parts: Iterable[tuple[Fraction | int, RadicalSum]]) -> RadicalSum:
    """Adds up the sums, each times its factor."""
    factors: dict[Polynomial | Maximum, Function] = {}
    for outer, terms in parts:
        for inner, atom in terms:
            factors[atom] = factors.get(atom, 0) + outer * inner
    return frozenset((factor, atom) for atom, factor in factors.items() if factor)


def largest(sums: Iterable[RadicalSum], interval: OpenInterval) -> RadicalSum:
    """The largest of the sums on the interval. At every point, one of them must not be negative."""
    leaders: list[RadicalSum] = []
    for each in dict.fromkeys(sums):
        if not any(_never_below(leader, each, interval) for leader in leaders):
            leaders = [leader for leader in leaders if not _never_below(each, leader, interval)] + [each]
    return frozenset({(Fraction(1), Maximum(frozenset(leaders)))}) if len(leaders) > 1 else leaders[0]


def _never_below(a: RadicalSum, b: RadicalSum, interval: OpenInterval) -> bool:
    """Whether a ≥ b throughout, as far as the terms' signs or the squares of two terms tell."""
    terms = [(interval.sign(factor), factor, atom) for factor, atom in total([(1, a), (-1, b)])]
    if all(sign == 1 for sign, _, _ in terms):
        return True
    squares = {
        sign: factor * factor * quotient(fmpq_poly(list(atom)))
        for sign, factor, atom in terms
        if not isinstance(atom, Maximum)
    }
    return len(terms) == 2 and squares.keys() == {1, -1} and interval.sign(squares[1] - squares[-1]) == 1


def _absolute(function: Function, interval: OpenInterval) -> RadicalSum:
    """The absolute value of a function on the interval."""
    return largest([plain(function), plain(-function)], interval)


def trace_norm(secret: Side | None, public: Side | None, a: Fraction, b: Fraction) -> Piecewise:
    """The norm of a times the secret posterior minus b times the public one. The factor of a missing side is 0.

    Splitting into blocks only adds and subtracts integers. So each polynomial passes through as its value at a power of
    2, whose digits are its coefficients (Kronecker's substitution).
    """
    if not (secret and public):
        return lambda _: plain(a + b)
    terms: Mapping[Any, Any] = (difference if secret.state else pauli_difference)(secret, public, a, b)
    if not terms:
        return lambda _: plain(Fraction(0))
    tops, bottom = _whole(terms)
    bits = max(top.height_bits() for top in tops.values()) + len(tops).bit_length() + MAX_PAULI_BITS + 2
    packed: Mapping[Any, Any] = {key: int(top(1 << bits)) for key, top in tops.items()}
    blocks = of_states(packed) if secret.state else of_paulis(packed, 1)
    if blocks.size > 2:
        raise InputError(
            f"there is no formula: the two sides' states differ in blocks of size {blocks.size}, whose eigenvalues "
            "need more than square roots. Give the attacker fewer qubits, or use sweep"
        )
    unpacked = [
        (count, [[fmpq_poly(list(_digits(entry, bits))) for entry in row] for row in block])
        for block, count in blocks.counts.items()
    ]
    return lambda at: total((count, _block_norm(block, bottom * blocks.scale, at)) for count, block in unpacked)


def _whole(functions: Mapping[Any, Function]) -> tuple[dict[Any, Poly], Poly]:
    """The functions as polynomials with whole coefficients over a common denominator, and that."""
    ratios = {key: top_and_bottom(function) for key, function in functions.items()}
    common = reduce(lambda x, y: x * y // x.gcd(y), (bottom for _, bottom in ratios.values()))
    tops = {key: top * (common // bottom) for key, (top, bottom) in ratios.items()}
    scale = lcm(*(int(top.denom()) for top in tops.values()))
    return {key: (top * scale).numer() for key, top in tops.items()}, common * scale


def _digits(number: int, bits: int) -> Iterator[int]:
    """The signed digits of a number in base 2^bits, the lowest first."""
    half = 1 << bits - 1
    while number:
        number, digit = divmod(number + half, 2 * half)
        yield digit - half


def _block_norm(block: list[list[Poly]], bottom: Poly, interval: OpenInterval) -> RadicalSum:
    """The trace norm of a block of size 1 or 2, divided by `bottom`: the larger of |trace| and √discriminant."""
    diagonal, discriminant = trace_and_discriminant(block)
    trace = _absolute(quotient(diagonal, bottom), interval)
    if discriminant.is_zero():
        return trace
    outside, inside = _square_and_rest(discriminant)
    root = _absolute(quotient(outside, bottom), interval)
    return largest([trace, root if inside == ONE else _times_root(root, inside)], interval)


def _times_root(size: RadicalSum, radicand: Polynomial) -> RadicalSum:
    """Multiplies a rational function, or the larger of two, by a square root."""
    [(factor, atom)] = size
    if isinstance(atom, Maximum):
        return frozenset({(factor, Maximum(frozenset(_times_root(each, radicand) for each in atom.among)))})
    return frozenset({(factor, radicand)})


def _square_and_rest(polynomial: Poly) -> tuple[Poly, Polynomial]:
    """g and h with polynomial = g² h. A large square factor of the coefficients may stay in h."""
    number, factors = factored(integral(polynomial))
    powers = [(fmpq_poly(list(factor)), power) for factor, power in factors]
    for part, power in fmpz(number).factor_smooth(_SMALL_PRIME_BITS):
        root = isqrt(int(part))
        powers.append((fmpq_poly([root]), 2 * power) if root**2 == part else (fmpq_poly([part]), power))
    outside = inside = fmpq_poly([1])
    for factor, power in powers:
        outside, inside = outside * factor ** (power // 2), inside * factor ** (power % 2)
    return outside, integral(inside)
