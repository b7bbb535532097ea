"""Positive parts of operators whose Pauli coefficients may be irrational, compared with the claimed bounds."""

from fractions import Fraction
from itertools import takewhile
from math import floor

from ..core.errors import limit, require
from ..core.input.bundle import Json
from ..core.numbers import ZERO, combination, common_denominator, numerators, paid, root_digits, scaled, total
from ..core.proof.blocks import Blocks, to_blocks
from ..core.proof.engine import Difference
from ..core.proof.leakage import Enclosed, check_sum, check_width, exactly
from ..core.proof.spectrum import check_spectrum
from .operators import Expectations
from .surds import Real, denested, enclosure


def blocks_of(coefficients: Expectations) -> Blocks:
    """The blocks of an operator. Its coefficients are scaled to integers if all are rational."""
    rational = {word: value for word, value in coefficients.items() if isinstance(value, Fraction)}
    if len(rational) < len(coefficients):
        return to_blocks(coefficients, 1, coefficients)
    denominator = common_denominator(rational.values())
    return to_blocks(numerators(rational, denominator), denominator, rational)


class Total:
    """A sum of positive parts: `exact`, plus the roots of `squares`, plus a number between `lower` and `upper`."""

    def __init__(self, exact: Real) -> None:
        self.exact, self.lower, self.upper = exact, ZERO, ZERO
        self.squares: list[Real] = []
        self.rounded = False

    def add(self, part: Difference, where: str) -> None:
        """Adds the positive part of one difference of posteriors."""
        delta, spectrum = combination([(part.a, part.secret), (-part.b, part.public)]), part.spectrum
        blocks = blocks_of(delta) if part.secret and part.public else None
        needed = blocks is not None and blocks.r > 1
        require(bool(spectrum) == needed, "leakage", where, "a spectrum must be given exactly where it is needed")
        if not blocks:
            self.exact += part.a
        elif not spectrum:
            for block, count in blocks.counts.items():
                self.add_block(block, Fraction(count, blocks.denominator))
        else:
            self.add_spectrum(spectrum, delta, blocks, where)

    def add_block(self, block: tuple[Real, ...], scale: Fraction) -> None:
        """Adds a block of size 1 or 2, whose eigenvalues are its first coefficient ± the length of the others."""
        mean, *others = (paid(coefficient * scale) for coefficient in block)
        square = sum((paid(other * other) for other in others), ZERO)
        if square > mean * mean:
            self.squares.append(square)
            self.exact = paid(self.exact + mean)
        elif mean > 0:
            self.exact = paid(self.exact + mean * (2 if others else 1))

    def add_spectrum(self, spectrum: Json, delta: Expectations, blocks: Blocks, where: str) -> None:
        """Adds larger blocks by their claimed spectrum. Rounding irrational coefficients widens the bounds."""
        places, error = spectrum["rounding"], ZERO
        rational = all(isinstance(value, Fraction) for value in delta.values())
        fitting = spectrum["span"] == "coefficients" and rational == (places is None)
        require(fitting, "leakage", where, "a spectrum is on the coefficients' span, and rounded if one is irrational")
        if places is not None:
            limit(places, "bits in a computed number")
            shifted = scaled(delta, Fraction(2**places))
            blocks = to_blocks({word: floor(value) for word, value in shifted.items()}, 2**places, delta)
            error, self.rounded = Fraction(len(delta), 2**places), True
        lower, upper = check_spectrum(spectrum, blocks, where)
        self.lower, self.upper = total([self.lower, lower, -error]), total([self.upper, upper, error])

    def compare(self, bound: Fraction) -> int:
        """The sign of `exact` plus the roots, less a bound."""
        first = bits = 128 + 2 * bound.denominator.bit_length()
        while True:
            lower, upper = enclosure(self.exact - bound, bits)
            for square in self.squares:
                below, above = (root_digits(max(end, ZERO), bits) for end in enclosure(square, 2 * bits))
                lower, upper = total([lower, Fraction(below, 2**bits)]), total([upper, Fraction(above + 1, 2**bits)])
            if lower > 0 or upper < 0:
                return 1 if lower > 0 else -1
            # They can be equal only if every root is a sum of square roots: a conjugation would lower any other.
            roots = list(takewhile(bool, map(denested, self.squares))) if bits == first else []
            if len(roots) == len(self.squares):
                value = sum(filter(None, roots), self.exact)
                return (value > bound) - (value < bound)
            bits *= 2

    def check(self, bound: Json, obligation: str, where: str) -> None:
        """Checks a claimed bound on the sum. Where only the roots can be irrational, it also proves whether it is."""
        numbers = [number for number in (self.exact, *self.squares) if isinstance(number, Fraction)]
        if len(numbers) > len(self.squares) and not self.rounded:
            values = [exactly(numbers[0]), Enclosed(self.lower, self.upper), *(exactly(ZERO, s) for s in numbers[1:])]
            check_sum(bound, values, obligation, where)
            return
        check_width(bound, obligation, where)
        # The part from `lower` to `upper` is strictly between them if they differ. No value is above 1.
        above, below = self.compare(bound["lower"] - self.lower), self.compare(bound["upper"] - self.upper)
        if self.lower < self.upper:
            right = above >= 0 and (below <= 0 or bound["upper"] == 1)
        else:
            right = above == below == 0 or below < 0 < above
        require(right, obligation, where, "the bounds are not the exact value, and do not enclose it")
