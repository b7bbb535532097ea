"""Measurements and sums of squares, against dense matrices."""

import random
from fractions import Fraction as F
from functools import reduce
from itertools import product

import numpy as np
import pytest

from spoqpn_ref.formal.measurements import best
from spoqpn_ref.formal.squares import squares
from spoqpn_ref.pullback.strings import combination
from spoqpn_ref.quantum.pauli import from_letters, to_letters
from spoqpn_ref.surds import sqrt

LETTERS = {"I": np.eye(2), "X": [[0, 1], [1, 0]], "Y": [[0, -1j], [1j, 0]], "Z": [[1, 0], [0, -1]]}


def operator(**values):
    return {from_letters(word, range(len(word))): value * F(1) for word, value in values.items()}


def dense(values, width):
    """Qubit 0 is the lowest digit of a basis state."""
    strings = {pauli: reduce(np.kron, map(LETTERS.get, to_letters(pauli, range(width))[::-1]), 1) for pauli in values}
    return (
        sum((float(values[pauli]) * string for pauli, string in strings.items()), np.zeros((2**width,) * 2)) / 2**width
    )


def added_up(found, width):
    matrix = np.zeros((2**width,) * 2, complex)
    for weight, amplitudes in found:
        assert weight >= 0
        vector = np.array([complex(*map(float, amplitudes.get(x, (0, 0)))) for x in range(2**width)])
        matrix += float(weight) * np.outer(vector, vector.conj())
    return matrix


def random_state(dice, width, root):
    words = list(map("".join, product("IXYZ", repeat=width)))
    values = {word: F(dice.randint(1, 9), dice.choice([-40, 40])) for word in dice.sample(words[1:], 3)}
    return operator(**{word: x * dice.choice([1, root]) for word, x in values.items()}, **{words[0]: 1})


def check(views, width, primes=2):
    """The bounds of the best measurement, once all that must be positive has been written as squares."""
    found = best(views, primes, 80)
    assert combination(*((F(1), effect) for effect in found.effects)) == {0: 1}
    for positive in *found.effects, *(combination((F(1), found.dual), (F(-1), view)) for view in views):
        assert np.allclose(added_up(squares(positive, width, found.margin), width), dense(positive, width))
    return found.bounds(views)


@pytest.mark.parametrize("root", [1, sqrt(F(2))])
@pytest.mark.parametrize("width", [1, 2, 3])
def test_two_states_are_told_apart_as_helstrom_says(width, root):
    dice = random.Random(width)
    for _ in range(4):
        views = [random_state(dice, width, root) for _ in range(2)]
        lower, upper = check(views, width)
        eigenvalues = np.linalg.eigvalsh(dense(views[0], width) - dense(views[1], width))
        assert float(lower) == pytest.approx(1 + eigenvalues[eigenvalues > 0].sum(), abs=1e-12)
        assert 0 <= upper - lower < F(1, 10**20)


@pytest.mark.parametrize(
    ("views", "value"),
    [
        ([operator(I=1, X=F(3, 5)), operator(I=1, Z=F(4, 5))], F(3, 2)),
        ([operator(I=1, X=sqrt(F(1, 2))), operator(I=1, Z=sqrt(F(1, 2)))], F(3, 2)),
        ([operator(I=1, X=F(1, 2)), operator(I=3, Z=1)], F(3)),
        ([operator(II=1, XI=F(1, 3), ZX=F(2, 3)), operator(II=1, ZZ=F(2, 3))], F(3, 2)),
        ([operator(II=1, XI=F(1, 2), ZX=F(1, 2)), operator(II=1, ZY=F(1, 2), ZZ=F(1, 2))], F(3, 2)),
        ([operator(II=1, XX=1), operator(II=1, ZZ=1), operator(II=F(3, 2))], F(15, 8)),
    ],
)
def test_a_best_that_is_rational_is_exact(views, value):
    assert check(views, (max(views[0]).bit_length() - 1) // 2) == (value, value)


def test_an_operator_that_is_not_positive_has_no_squares():
    with pytest.raises(ValueError, match="not positive"):
        squares(operator(II=1, XX=F(2, 3), ZI=F(4, 5)), 2, 80)
