"""The ways that are only quicker give what the plain ones give."""

import random
from fractions import Fraction

import pytest

from spoqpn_audit.core.proof import spectrum
from spoqpn_audit.core.proof.matrices import characteristic, has_roots, independent, matrix
from spoqpn_audit.core.proof.spectrum import polynomial_of


def hint(polynomial):
    return {polynomial[1] ** 2 - 2 * polynomial[2]: tuple(polynomial)}


def diagonal(*entries):
    return [[entry * (i == j) for j in range(2 * len(entries))] for i, entry in enumerate(entries)]


def test_a_hint_is_taken_only_if_it_is_the_characteristic_polynomial():
    generator = random.Random(1)
    for _ in range(200):
        density = generator.random() ** 2  # sparse blocks have repeated eigenvalues
        block = matrix([generator.randint(-9, 9) * (generator.random() < density) for _ in range(16)])
        right = characteristic(block)
        assert polynomial_of(block, hint(right)) == tuple(right)
        for k, error in ((3, 1), (4, -1), (4, Fraction(1, 7)), (4, -right[4])):
            assert polynomial_of(block, hint([c + error * (i == k) for i, c in enumerate(right)])) == tuple(right)


@pytest.mark.parametrize("claimed", [(1, 1, 1, 3), (1, -1, 1, 3), (1, 3, 1, -1), (-1, -1, 1, 3)])
def test_a_hint_cannot_move_a_repeated_eigenvalue(claimed):
    block = diagonal(1, 1, 1, 3)
    assert polynomial_of(block, hint(characteristic(diagonal(*claimed)))) == tuple(characteristic(block))


def test_a_dense_block_or_one_of_low_rank_is_not_computed(monkeypatch):
    generator = random.Random(1)
    blocks = [matrix([generator.randint(-99, 99) for _ in range(256)]), diagonal(0, 5, 0, -2)]
    polynomials = [characteristic(block) for block in blocks]
    monkeypatch.delattr(spectrum, "characteristic")
    for block, polynomial in zip(blocks, polynomials, strict=True):
        assert polynomial_of(block, hint(polynomial)) == tuple(polynomial)


def test_roots_that_are_not_all_eigenvalues():
    assert has_roots(diagonal(1, 2), [1, -3, 2])
    assert not has_roots(diagonal(1, 1), [1, -3, 2])
    assert independent([[1, 2, 3], [0, 1, 1], [1, 3, 5]])
    assert not independent([[1, 2, 3], [0, 1, 1], [1, 3, 4]])
