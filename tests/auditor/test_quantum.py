"""Gates, states and distances, against stim and dense matrices."""

import random
from fractions import Fraction
from functools import reduce

import numpy as np
import pytest
import stim

from spoqpn_audit.core.input.gates import GATES, spell
from spoqpn_audit.core.input.instructions import parse_program
from spoqpn_audit.core.input.names import Names
from spoqpn_audit.core.meaning.programs import run
from spoqpn_audit.core.meaning.stabilizers import generated, sign
from spoqpn_audit.core.numbers import add
from spoqpn_audit.core.proof.blocks import coefficients, to_blocks, without_common
from spoqpn_audit.core.proof.leakage import by_group, two_terms
from spoqpn_audit.core.proof.matrices import characteristic, matrix
from tests.auditor.support import ROTATE, assert_rejected, changed, exactly, honest

NAMES = Names(["a", "b", "c"], ["m"], [], [])
ZERO = generated([], 0b101010).of(0)
PAULIS = [np.eye(2), np.array([[0, 1], [1, 0]]), np.diag([1, -1]), np.array([[0, -1j], [1j, 0]])]


def branches(text, state=ZERO):
    return run(parse_program(text, NAMES, "test", {}), 0, state)


def dense_pauli(pauli):
    return reduce(np.kron, [PAULIS[pauli >> 2 * q & 3] for q in range(3)])


def dense(state):
    group, signs = state
    factors = [np.eye(8) + (-1) ** sign(form, signs) * dense_pauli(pauli) for pauli, form in group.generators()]
    return reduce(np.matmul, factors, np.eye(8)) / 8


def random_state(generator):
    lines = []
    for _ in range(generator.randrange(12)):
        name = generator.choice([*GATES, "H", "H", "MIX", "MIX", "MIX", "MIX"])
        lines.append(" ".join([name, *generator.sample("abc", GATES.get(name, [1])[0])]))
    return branches("\n".join(lines))[0][1]


def test_the_gates_are_stims():
    unitary = [g for g in stim.gate_data().values() if g.is_unitary and (g.is_single_qubit_gate or g.is_two_qubit_gate)]
    assert set(GATES) == {alias for gate in unitary for alias in gate.aliases}
    for name, (arity, _) in GATES.items():
        circuit = stim.Circuit()
        circuit.append("I", range(arity))
        for gate, a, b in spell(name, list(range(arity))):
            circuit.append(gate, [a, b] if gate == "CX" else [a])
        assert circuit.to_tableau() == stim.Tableau.from_named_gate(name), name


def test_gates_act_as_their_matrices():
    generator = random.Random(1)
    for name, (arity, _) in list(GATES.items()) * 3:
        unitary = np.kron(stim.Tableau.from_named_gate(name).to_unitary_matrix(endian="big"), np.eye(8 >> arity))
        state = random_state(generator)
        ((_, after, _),) = branches(f"{name} {'a b'[: 2 * arity]}", state)
        assert np.allclose(dense(after), unitary @ dense(state) @ unitary.conj().T, atol=1e-6), name


def test_measurements_project():
    generator = random.Random(2)
    for _ in range(150):
        state, pauli = random_state(generator), generator.randrange(1, 64)
        letters = {qubit: "IXZY"[pauli >> 2 * q & 3] for q, qubit in enumerate("abc") if pauli >> 2 * q & 3}
        results = branches(f"MPP {''.join(letters.values())} {' '.join(letters)} -> m", state)
        assert sum(chance for _, _, chance in results) == 1
        for bits, after, chance in results:
            projector = (np.eye(8) + (-1 if bits else 1) * dense_pauli(pauli)) / 2
            assert np.allclose(float(chance) * dense(after), projector @ dense(state) @ projector)


def test_a_reset_discards_its_qubit():
    generator = random.Random(3)
    for name, letter in [("R", 2), ("RX", 1), ("RY", 3)] * 20:
        state = random_state(generator)
        rest = np.trace(dense(state).reshape(2, 4, 2, 4), axis1=0, axis2=2)
        assert np.allclose(dense(branches(f"{name} a", state)[0][1]), np.kron((np.eye(2) + PAULIS[letter]) / 2, rest))


def test_equal_states_are_equal_values():
    assert branches("H a; CX a b; S a; S b") == branches("H b; CX b a; Z a")


def test_a_condition_is_evaluated_once():
    assert branches("X a b; M a c -> m m if not m") == branches("X a b")


def test_the_positive_part_of_two_terms():
    generator = random.Random(4)
    for _ in range(200):
        a, b = random_state(generator), random_state(generator)
        u, v = (Fraction(generator.randrange(1, 4), 3) for _ in "uv")
        rational, _, square = two_terms(u, a[0], [a[1]], v, b[0], [b[1]])
        roots = np.linalg.eigvalsh(float(u) * dense(a) - float(v) * dense(b))
        assert rational + square**0.5 == pytest.approx(roots[roots > 0].sum(), abs=1e-9)


@pytest.mark.parametrize("span", ["terms", "coefficients"])
def test_blocks_keep_the_trace_norm_and_have_their_characteristic_polynomials(span):
    generator = random.Random(5)
    for _ in range(150):
        delta = {}
        for _ in range(generator.randrange(1, 5)):
            add(delta, random_state(generator), Fraction(generator.randrange(-9, 9), 7))
        families = without_common(by_group(delta))
        values, denominator = coefficients(families)
        paulis = [pauli for rows, _ in families for pauli, _ in rows] if span == "terms" else values
        blocks, norm = to_blocks(values, denominator, paulis), 0
        for block, count in blocks.counts.items():
            real, imaginary = np.hsplit(np.array(matrix(block)), 2)
            roots = np.linalg.eigvalsh(real + 1j * imaginary)
            norm += count * abs(roots).sum() / blocks.denominator
            scale = max(1, *abs(roots))
            ours = [a / scale**k for k, a in enumerate(characteristic(matrix(block)))]
            assert np.allclose(ours, np.poly(roots / scale))
        assert norm == pytest.approx(abs(np.linalg.eigvalsh(sum(float(w) * dense(s) for s, w in delta.items()))).sum())


# Δ has the eigenvalues ±√5/4.
MIXED = ROTATE.replace("H q", "H q; MIX(1/2) q")
# Δ has the eigenvalues ±5/8, so x² - 25 has roots of both signs and is not irreducible.
RATIONAL = ROTATE.replace("H q", "H q; MIX(1/4) q")


def spectrum(coefficients=(1, 0, -5), roots=(), scale="4", count=1, more=()):
    factors = [{"coefficients": list(map(str, c)), "roots": list(r)} for c, r in [(coefficients, roots), *more]]
    return {"scale": scale, "blocks": [{"count": count, "factors": factors}]}


@pytest.mark.parametrize(
    ("value", "reason"),
    [
        (None, "exactly where"),
        (spectrum(scale="-4"), "scale"),
        (spectrum(count=0), "no block"),
        (spectrum(count=2), "do not multiply"),
        (spectrum((1, 0, -4)), "do not multiply"),
        (spectrum((-1, 0, 5), more=[([-1], [])]), "monic"),
        (spectrum((1, 0, -5, 0)), "degree"),
        (spectrum(), "number of intervals"),
        (spectrum(roots=[["-3", "-2"]]), "from 0 up"),
        (spectrum(roots=[["2", "11/5"]]), "change sign"),
        (spectrum(roots=[["2", "3"]]), "bounds are not"),
    ],
)
def test_a_wrong_spectrum(value, reason):
    assert_rejected(changed(honest(MIXED), "evidence.observations.0.spectrum", value), "leakage", reason)


def test_a_rational_root_cannot_pass_for_irrational():
    bundle = honest(RATIONAL)
    assert bundle["claims"]["leakage"] == exactly("5/8")
    ends = [5 - Fraction(1, 10**20), 5 + Fraction(1, 10**20)]
    bound = {"lower": str(ends[0] / 8), "upper": str(ends[1] / 8)}
    changed(bundle, "evidence.observations.0.spectrum", spectrum((1, 0, -25), [list(map(str, ends))], "8"))
    changed(changed(bundle, "claims.leakage", bound), "claims.observations.0.leakage", bound)
    assert_rejected(bundle, "leakage", "integer")
