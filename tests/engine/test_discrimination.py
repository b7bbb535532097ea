"""The best measurement, against known optima and a dense check of its proof."""

import math
import random
from fractions import Fraction as F
from functools import reduce
from itertools import product

import numpy as np
import pytest

from spoqpn_ref import LimitError, verify
from spoqpn_ref.leakage.discrimination.best import best_measurement, expectations
from spoqpn_ref.surds import sqrt
from tests.support import choice

LETTERS = {"I": np.eye(2), "X": np.eye(2)[::-1], "Y": np.array([[0, -1j], [1j, 0]]), "Z": np.diag([1, -1])}


def dense(operator):
    return sum(float(x) * reduce(np.kron, map(LETTERS.get, word)) for word, x in operator.items())


def solved(*states):
    """Also checks the table, and that the measurement and the dual prove the bounds."""
    omegas = {(v,): {word: x / len(states) for word, x in state.items() if x} for v, state in enumerate(states)}
    found = best_measurement(omegas)
    assert 0 <= found.upper - found.lower <= F(1, 2 * 10**6)
    assert sum(row.get(value, 0) for value, row in found.table.items()) == found.lower
    assert all(sum(row.values()) == F(1, len(states)) for row in found.table.values())
    if found.entry:
        effects = {int(v): dense({w: F(x) for w, x in m.items()}) for v, m in found.entry["measurement"].items()}
        dual = dense({word: F(x) for word, x in found.entry["dual"].items()})
        above = [dual - dense(omega) for omega in omegas.values()]
        assert np.allclose(sum(effects.values()), np.eye(len(dual)))
        assert min(np.linalg.eigvalsh(each)[0] for each in [*effects.values(), *above]) > -1e-14
        lower = sum(np.trace(effect @ dense(omegas[v,])).real for v, effect in effects.items())
        assert np.allclose([lower, np.trace(dual).real], [float(x * len(dual)) for x in found[:2]], 0, 1e-12)
    return found


def qubit(x=0, y=0, z=0):
    return {"I": F(1), "X": x * F(1), "Y": y * F(1), "Z": z * F(1)}


def test_commuting_paulis_need_no_proof():
    found = solved(*({"II": F(1), "XX": F(a, 2), "ZZ": F(b, 2), "YY": F(-a * b, 4)} for a in (1, -1) for b in (1, -1)))
    assert (found.lower, found.upper, found.entry) == (F(9, 16), F(9, 16), None)
    assert solved(qubit(z=sqrt(F(1, 2))), qubit()).upper == F(1, 2) + sqrt(F(1, 32))
    assert solved(qubit(x=F(1, 2), z=F(1, 2))).upper == 1


@pytest.mark.parametrize(
    ("states", "best"),
    [
        ([qubit(x=F(3, 5)), qubit(y=F(4, 5))], F(3, 4)),
        ([qubit(x=F(3, 5) * t, z=F(4, 5) * t) for t in (1, 0, F(-1, 2))], F(7, 12)),
        (
            [
                {"II": F(1), "ZI": F(s), "IX": F(x), "ZX": F(s * x), "IY": F(y), "ZY": F(s * y)}
                for s, x, y in ((1, 1, 0), (1, -1, 0), (-1, 0, 1))
            ],
            1,
        ),
    ],
)
def test_two_states_or_commuting_ones_have_their_rational_optimum(states, best):
    assert solved(*states)[:2] == (best, best)


@pytest.mark.parametrize(
    ("states", "best"),
    [
        ([qubit(z=1), qubit(x=1)], 1 / 2 + math.sqrt(2) / 4),
        ([qubit(z=1), *(qubit(y=s * sqrt(F(3, 4)), z=F(-1, 2)) for s in (1, -1))], 2 / 3),
        ([qubit(**{axis: s}) for axis in "xyz" for s in (1, -1)], 1 / 3),
    ],
)
def test_known_optima_are_enclosed(states, best):
    found = solved(*states)
    assert float(found.lower) - 1e-15 <= best <= float(found.upper) + 1e-15


@pytest.mark.parametrize("seed", range(6))
def test_random_states_get_a_proof(seed):
    rng = random.Random(seed)
    words = rng.sample(["".join(letters) for letters in product("IXYZ", repeat=3)][1:], 4)
    solved(*({"III": F(1)} | {word: F(rng.randint(-5, 5), 20) for word in words} for _ in range(2 + seed)))


def test_both_engines_give_the_same_expectations():
    model = choice("H q; CX q r; S r; DEPOLARIZE1(0.1) q; COIN -> b; H r if b", held="q r", bits=["b"])
    states, paulis = (verify(model, engine=engine).observations[0].secret for engine in ("states", "paulis"))
    assert expectations(states, 2) == expectations(paulis, 2)


def test_too_large_a_problem_is_refused():
    words = ["I" * place + letter + "I" * (4 - place) for place in range(5) for letter in "XZ"]
    with pytest.raises(LimitError, match=r"3 values, in 2\^0 blocks of size 2\^5"):
        solved(*({"IIIII": F(1)} | dict.fromkeys(words, F(v, 100)) for v in range(3)))
