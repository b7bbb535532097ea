"""Every instruction's start and end diagrams against its dense channel, scalar included."""

from fractions import Fraction
from itertools import product

import numpy as np
import pytest

from spoqpn_ref.language.gates import cliffords
from spoqpn_ref.language.reader import build
from spoqpn_ref.model.runs import Run
from spoqpn_ref.zx.circuit import circuit_of
from spoqpn_ref.zx.diagram import build_configuration
from spoqpn_ref.zx.drawing import draw_end, draw_start
from spoqpn_ref.zx.rewriting import Rewriter
from spoqpn_ref.zx.words import word_of
from tests.zx.operators import conjugate, contracted, pauli, state, unitary

GATES = dict(sorted(cliffords().values()))
WORDS = {gate: word_of(gate) for gate in GATES}

# With a and b each half of a Bell pair, the state afterwards determines the whole channel.
BELL_PAIRS = "H a b; CX a c b d"
CHOI = state(["+XIXI", "+ZIZI", "+IXIX", "+IZIZ"], 4)


def on_first(operator):
    return np.kron(operator, np.eye(16 // len(operator)))


def check(program, outcomes, expected, chance=1, attacker="abcd"):
    model = build(
        {"places": "p", "marked": "p", "secret": "p", "qubits": list("abcd"), "bits": ["m", "n"]}
        | {"attacker": list(attacker), "prepare": program}
    )
    circuit = circuit_of(model, Run(outcomes, ()))
    builder = build_configuration(model, circuit.elements, WORDS)
    assert circuit.chance == chance
    assert np.allclose(draw_start(builder, model.qubits).to_matrix(), expected, atol=1e-6)
    assert np.allclose(contracted(draw_end(Rewriter(builder.diagram).normalize())), expected, atol=1e-6)


def check_channel(program, outcomes, kraus, chance=1):
    check(f"{BELL_PAIRS}; {program}", outcomes, conjugate(CHOI, *map(on_first, kraus)), chance)


@pytest.mark.parametrize("gate", GATES)
def test_gate(gate):
    check_channel(f"{gate} {'a b' if GATES[gate] == 2 else 'a'}", (), [unitary(gate)])


@pytest.mark.parametrize("outcome", [0, 1])
@pytest.mark.parametrize(
    ("program", "letters"), [("M a", "Z"), ("MX a", "X"), ("MY a", "Y"), ("MPP XY b a", "YX"), ("MPP YY a b", "YY")]
)
def test_random_measurement(program, letters, outcome):
    check_channel(program, (outcome,), [(pauli("I" * len(letters)) + (-1) ** outcome * pauli(letters)) / 2])


def test_certain_measurement_costs_nothing():
    check(f"{BELL_PAIRS}; MPP YY a c", (1,), CHOI)


@pytest.mark.parametrize(("basis", "ket"), [("Z", [2**0.5, 0]), ("X", [1, 1]), ("Y", [1, 1j])])
def test_reset(basis, ket):
    check_channel(f"R{basis} a", (), [np.outer(ket, bra) / 2**0.5 for bra in np.eye(2)])


@pytest.mark.parametrize(
    ("program", "outcome", "error", "chance"),
    [
        ("X_ERROR(1/5) a", 0, "I", "4/5"),
        ("X_ERROR(1/5) a", 1, "X", "1/5"),
        ("Y_ERROR(1/5) a", 1, "Y", "1/5"),
        ("Z_ERROR(1/5) a", 1, "Z", "1/5"),
        ("DEPOLARIZE1(1/5) a", 2, "Y", "1/15"),
        ("PAULI_CHANNEL_1(1/2, 1/4, 1/8) a", 3, "Z", "1/8"),
        ("DEPOLARIZE2(1/5) a b", 7, "XZ", "1/75"),
    ],
)
def test_noise(program, outcome, error, chance):
    check_channel(program, (outcome,), [pauli(error)], Fraction(chance))


def test_mix():
    check_channel("MIX(1/3) a b", (0,), [pauli("II")], Fraction(2, 3))
    check_channel("MIX(1/3) a b", (1,), [pauli(p) / 4 for p in product("IXYZ", repeat=2)], Fraction(1, 3))


@pytest.mark.parametrize(("coin", "error", "chance"), [(0, "Z", Fraction(3, 4)), (1, "X", Fraction(1, 4))])
def test_conditions_follow_the_bits(coin, error, chance):
    check_channel("COIN(1/4) -> m; SET not m -> n; X a if m; Z a if n", (coin,), [pauli(error)], chance)


def test_a_condition_is_evaluated_once():
    check("X a; M a b -> m n if not m; X c if m", (1, 0), state(["-Z"], 1), attacker="c")


def test_the_attacker_reads_in_its_own_order_and_the_rest_is_discarded():
    check("H a; CX a b; H_YZ c", (), state(["+YI"], 2), attacker="ca")


def test_an_empty_attacker_leaves_the_probability():
    check("H a; CX a b; M a b; MX c", (1, 1, 0), [[1 / 4]], attacker="")
