"""The ways that are only quicker give what the plain ones give."""

import json
import random
from collections import Counter
from fractions import Fraction

import pytest

from spoqpn_audit import audit
from spoqpn_audit.core.proof import spectrum
from spoqpn_audit.core.proof.spectrum import characteristic, has_roots, independent, matrix, polynomial_of
from spoqpn_audit.paulis import links
from spoqpn_audit.paulis.slots import Slots
from tests.auditor.support import honest, net


def random_line(generator):
    """Steps with choices and loops, whose registers are each in use for a short while, and not on every path."""

    def program(i):
        lines = []
        for _ in range(generator.randint(0, 4)):
            p, q = generator.sample(["held", f"q{i}", f"q{i + 1}", f"q{i + 2}"], 2)
            b, c = generator.sample([f"b{i}", f"b{i + 1}", f"b{i + 2}"], 2)
            gates = [f"H {p}", f"X {p}", f"H {p}; CX {p} {q}", f"CX q{i} held", f"T {p}", f"X_ERROR(1/5) {p}", f"R {p}"]
            bits = [f"M {p} -> {b}", f"X {p} if {b}", f"H {p} if {b} and not {c}", f"SET not {b} -> {c}"]
            lines.append(generator.choice([*gates, *bits, f"COIN(1/3) -> {b}"]))
        return "; ".join(lines)

    steps = {}
    for i, (here, there) in enumerate(zip("abcdef", "bcdefg", strict=True)):
        steps[f"x{i}"] = here, there, {"do": program(i)}
        if i == 0 or generator.random() < 0.5:
            steps[f"y{i}"] = here, there, {"do": program(i), "if": generator.choice([True, True, f"not b{i}"])}
        if generator.random() < 0.15:
            steps[f"z{i}"] = here, here, {"do": f"X q{i + 2}; CX q{i + 2} held", "weight": "1/3"}
    qubits, bits = ([f"{kind}{i}" for i in range(8)] for kind in "qb")
    attacker = ["held", *generator.sample(qubits + bits, generator.randint(0, 1))]
    return net(steps, secret="fired(x0)", qubits=["held", *qubits], bits=bits, attacker=attacker)


def test_registers_that_share_slots_keep_their_values(monkeypatch):
    """The values are those of the verifier, and those that the auditor finds with a slot for each register."""
    generator, moved = random.Random(1), Counter()

    def counted(net, together):
        slots = Slots(net, together)
        moved.update(qubits=bool(slots.moved & net.names.qubits), control=bool(slots.moved & net.control_bits))
        return slots

    for _ in range(150):
        monkeypatch.setattr(links, "Slots", lambda net, _: Slots(net, []))
        bundle = honest(random_line(generator), engine="paulis")
        monkeypatch.setattr(links, "Slots", counted)
        audit(json.dumps(bundle))
    assert min(moved["qubits"], moved["control"]) > 20


def test_a_qubit_that_decides_a_silence_keeps_its_position():
    read = {"do": "M q -> m", "label": [{"if": "m", "emit": "one"}]}
    steps = {"x": ("a", "b", {"do": "H p"}), "y": ("b", "c", {"do": "X q"}), "z": ("c", "", read)}
    model = net(steps, qubits=["p", "q"], bits=["m"], verify={"depth": 0})
    assert honest(model, engine="paulis")["claims"]["observations"][0]["public"]["weight"] == "1"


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
