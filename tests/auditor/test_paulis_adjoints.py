"""The auditor's ways to pull strings back through a program give the same values as the verifier, and as each other."""

import json
import random

import pytest

from spoqpn_audit import audit
from spoqpn_audit.paulis import adjoints, amplitudes
from tests.auditor.support import assert_rejected, honest, net
from tests.auditor.test_paulis import choice, paulis, with_text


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


def test_registers_that_only_some_paths_touch_keep_their_values():
    """The auditor folds and prunes in its own way, and must still find the verifier's values."""
    generator = random.Random(1)
    bundles = [honest(random_line(generator), engine="paulis") for _ in range(100)]
    assert sum(bundle["claims"]["leakage"]["upper"] != "0" for bundle in bundles) > 20


def test_a_qubit_that_decides_a_silence_is_pulled_back_too():
    read = {"do": "M q -> m", "label": [{"if": "m", "emit": "one"}]}
    steps = {"x": ("a", "b", {"do": "H p"}), "y": ("b", "c", {"do": "X q"}), "z": ("c", "", read)}
    model = net(steps, qubits=["p", "q"], bits=["m"], verify={"depth": 0})
    assert honest(model, engine="paulis")["claims"]["observations"][0]["public"]["weight"] == "1"


def random_circuit(generator):
    """Mostly gates, with some instructions that end the opening on their qubits."""
    lines = ["H q; T q"]
    for _ in range(12):
        a, b, c = generator.sample("qrst", 3)
        cliffords = [f"H {a}", f"SQRT_Y {a}", f"S {a}", f"CY {a} {b}", f"ISWAP {a} {b}"]
        gates = [f"T_DAG {a}", f"CH {a} {b}", *(f"{name} {a} {b} {c}" for name in ("CCX", "CCZ", "CSWAP"))]
        rotations = [f"R_X(-pi/6) {a}", f"R_PAULI(acos(-0.6)) YZ {a} {b}"]
        others = [f"R {a}", f"RX {a}", f"M {a} -> m", f"X {a} if m", f"AMPLITUDE_DAMP(3/4) {a}"]
        lines.append(generator.choice(generator.choice([cliffords, cliffords, gates, gates, rotations, others])))
    return "; ".join(lines)


def test_amplitudes_give_the_values_that_strings_give(monkeypatch):
    generator = random.Random(2)
    bundles = [paulis(choice(random_circuit(generator), "qrst", attacker=["q", "m"], bits=["m"])) for _ in range(40)]
    states = []
    monkeypatch.setattr(adjoints, "MANY_STRINGS", -(10**9))
    monkeypatch.setattr(adjoints, "simulated", lambda gates: states.append(amplitudes.simulated(gates)) or states[-1])
    for bundle in bundles:
        audit(json.dumps(bundle))
    assert sum(len(state) > 4 for state in states) > 20


@pytest.mark.parametrize("most", [amplitudes.MOST_TERMS, 1])
def test_amplitudes_refuse_a_wrong_value_and_give_way_if_they_are_too_many(most, monkeypatch):
    bundle = paulis(choice("H q; T q; CX q r; H q; T r; CX r q", "qr"))
    monkeypatch.setattr(adjoints, "MANY_STRINGS", -(10**9))
    monkeypatch.setattr(amplitudes, "MOST_TERMS", most)
    audit(json.dumps(bundle))
    assert_rejected(with_text(bundle, "T r", "T_DAG r"), "sides", "not the sums")


def test_a_deep_classical_circuit_has_one_amplitude():
    """Its second half undoes the first, so it has the bundle of doing nothing. Its strings would be 4^20."""
    generator, qubits = random.Random(3), [f"q{i}" for i in range(20)]
    half = [f"CCX {' '.join(generator.sample(qubits, 3))}" for _ in range(100)]
    bundle = paulis(choice(f"I {' '.join(qubits)}; X q0 q3 q4 q9; T q5", qubits, attacker=["q0", "q1"]))
    assert audit(json.dumps(with_text(bundle, "T q5", "; ".join(half + half[::-1])))).verdict["leakage"]["lower"] == "1"


def test_an_edge_that_contradicts_what_is_computed_has_no_weight():
    steps = {"x": ("a", "", {"do": "T q; SET not m -> m", "label": "x{m}"})}
    bundle = paulis(net(steps, qubits=["q"], bits=["m"], verify={"finished": True}))
    assert_rejected(with_text(bundle, "SET not m", "SET m"), "impossible", "a missing edge can happen")
