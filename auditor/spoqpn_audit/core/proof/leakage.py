"""Exact positive parts of combinations of stabilizer states, compared with the claimed bounds."""

from fractions import Fraction
from typing import NamedTuple

from ..errors import require
from ..input.bundle import Json
from ..meaning.stabilizers import CONSTANT, Group, State, signs_in, subgroup, syndrome
from ..numbers import ONE, ZERO, combination, rational_root, root_digits, total
from .blocks import Families, coefficients, to_blocks, without_common
from .spectrum import check_spectrum

Mixture = dict[State, Fraction]
PRECISION = Fraction(1, 10**15)


class Enclosed(NamedTuple):
    """A number from `lower` to `upper`, plus √square. It is irrational unless `lower` is all there is to it."""

    lower: Fraction
    upper: Fraction
    square: Fraction = ZERO


def exactly(rational: Fraction, square: Fraction = ZERO) -> Enclosed:
    """The value rational + √square."""
    root = rational_root(square)
    return Enclosed(rational, rational, square) if root is None else Enclosed(rational + root, rational + root)


def roots_exceed(squares: list[Fraction], bound: Fraction) -> bool:
    """Whether the sum of their irrational roots is above a rational. It is never equal, so enough digits decide."""
    bits = 64
    while True:
        below = sum(root_digits(square, bits) for square in squares)
        if not below < bound * 2**bits < below + len(squares):
            return bool(below >= bound * 2**bits)
        bits *= 2


def check_width(bound: Json, obligation: str, where: str) -> None:
    """Checks that two bounds are at most 1e-15 apart."""
    require(bound["upper"] - bound["lower"] <= PRECISION, obligation, where, "the bounds are more than 1e-15 apart")


def check_sum(bound: Json, values: list[Enclosed], obligation: str, where: str) -> None:
    """Checks that a bound is the sum of these values if that is rational, and otherwise encloses it."""
    check_width(bound, obligation, where)
    lower, upper = total([value.lower for value in values]), total([value.upper for value in values])
    if squares := [value.square for value in values if value.square]:
        right = roots_exceed(squares, bound["lower"] - lower) and not roots_exceed(squares, bound["upper"] - upper)
        require(right, obligation, where, "the bounds do not enclose the irrational value")
    elif lower < upper:
        right = bound["lower"] <= lower and upper <= bound["upper"]
        require(right, obligation, where, "the bounds are not those of the sum of the positive roots")
    else:
        require(bound["lower"] == bound["upper"] == lower, obligation, where, "the bounds are not the exact value")


def by_group(mixture: Mixture) -> Families:
    """The terms of a mixture, by their groups and then by their signs."""
    families: Families = {}
    for (group, signs), weight in mixture.items():
        families.setdefault(group, {})[signs] = weight
    return families


def two_terms(u: Fraction, a: Group, a_signs: list[int], v: Fraction, b: Group, b_signs: list[int]) -> Enclosed:
    """The largest positive part of uρ - vσ, for a state ρ of one group and σ of the other, among the given signs.

    Unless two are orthogonal, the signs do not matter. docs/bundle.md has the formula, under "Two terms".
    """
    ours, theirs = a.generators(), b.generators()
    shared = subgroup(ours, lambda row: b.divide(row[0])[0])
    for pauli, our_form in shared:
        their_form = b.divide(pauli)[1]
        if all(signs_in(our_form ^ minus, a_signs) or signs_in(their_form ^ minus, b_signs) for minus in (0, CONSTANT)):
            return exactly(u)  # the string is neither + in all of them nor − in all, so two are orthogonal
    r = len(ours) - len(subgroup(ours, lambda row: syndrome(row[0], theirs)))
    p, q = u / (1 << len(theirs) - len(shared) - r), v / (1 << len(ours) - len(shared) - r)
    return exactly(u - (p + q) / 2, (p + q) ** 2 / 4 - p * q / (1 << r))


def positive_part(
    secret: Mixture, a: Fraction, public: Mixture, b: Fraction, spectrum: Json | None, version: int, where: str
) -> Enclosed:
    """The sum of the positive eigenvalues of a · secret - b · public. `version` is the bundle's format."""
    delta = combination([(a, secret), (-b, public)])
    plus = {state: weight for state, weight in delta.items() if weight > 0}
    minus = {state: weight for state, weight in delta.items() if weight < 0}
    value = None
    if not plus or not minus:
        value = exactly(max(a - b, ZERO))
    elif len(plus) == len(minus) == 1:
        ((ours, our_signs), u), ((theirs, their_signs), v) = plus.popitem(), minus.popitem()
        value = two_terms(u, ours, [our_signs], -v, theirs, [their_signs])
    else:
        families = without_common(by_group(plus | minus))
        values, denominator = coefficients(families)
        of_terms = version == 1 or (spectrum and spectrum["span"] == "terms")
        span = [pauli for generators, _ in families for pauli, _ in generators] if of_terms else values
        blocks = to_blocks(values, denominator, span)
        if not blocks.r:
            positive = sum(max(block[0], 0) * count for block, count in blocks.counts.items())
            value = exactly(Fraction(positive, blocks.denominator))
        elif spectrum and spectrum.get("rounding") is None:
            return Enclosed(*check_spectrum(spectrum, blocks, where))
    require(value and not spectrum, "leakage", where, "an unrounded spectrum must be given exactly where it is needed")
    return value or exactly(ZERO)


def check_robust(bound: Json, secret: Mixture, public: Mixture, where: str) -> None:
    """Checks that a bound is the largest distance of a secret and a public term, or encloses it if irrational."""
    values = {exactly(Fraction(bool(secret) and not public))}  # the value where a side is missing
    ours, theirs = ([(group, list(terms)) for group, terms in by_group(side).items()] for side in (secret, public))
    for distance in (two_terms(ONE, *a, ONE, *b) for a in ours for b in theirs):
        values.add(distance)
        if distance == exactly(ONE):
            break

    def exceeded(x: Fraction) -> bool:
        """Whether some irrational distance is above x."""
        return any(value.square and roots_exceed([value.square], x - value.lower) for value in values)

    rational = max(value.lower for value in values if not value.square)
    if exceeded(rational):
        enclosed = exceeded(bound["lower"]) and not exceeded(bound["upper"])
        require(enclosed, "robust", where, "the bounds do not enclose the irrational value")
        check_width(bound, "robust", where)
    else:
        check_sum(bound, [exactly(rational)], "robust", where)
