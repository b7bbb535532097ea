from fractions import Fraction

import pytest
import stim

from spoqpn_ref.language import programs
from spoqpn_ref.language.formats import NEWEST_FORMAT
from spoqpn_ref.model.conditions import Atom, Connective
from spoqpn_ref.model.programs import Assign, Coin, Gate, Instruction, Measure, Mix, PauliNoise, Reset
from tests.language.models import model, refusal

HALF, TENTH = Fraction(1, 2), Fraction(1, 10)
A = Atom("bit", ("a",))


@pytest.mark.parametrize(
    ("text", "operations"),
    [
        ("cnot p, q,\tq r", [Gate("CX", ("p", "q")), Gate("CX", ("q", "r"))]),
        ("H p # ; H q\n;; I r", [Gate("H", ("p",)), Gate("I", ("r",))]),
        (["H p # first", "S q"], [Gate("H", ("p",)), Gate("S", ("q",))]),
        ("mx p q->a,b", [Measure("X", ("p",), "a"), Measure("X", ("q",), "b")]),
        ("MZ p", [Measure("Z", ("p",), None)]),
        ("MPP xZy p q r -> c", [Measure("XZY", ("p", "q", "r"), "c")]),
        ("R p; RY q", [Reset("Z", ("p",)), Reset("Y", ("q",))]),
        ("Y_ERROR(1e-1) p", [PauliNoise((("I", 1 - TENTH), ("Y", TENTH)), ("p",))]),
        ("DEPOLARIZE1(.3) p", [PauliNoise((("I", 7 * TENTH), ("X", TENTH), ("Y", TENTH), ("Z", TENTH)), ("p",))]),
        ("PAULI_CHANNEL_1(1/2,0, 0.5) p", [PauliNoise((("I", 0), ("X", HALF), ("Y", 0), ("Z", HALF)), ("p",))]),
        ("MIX p q; MIX(0.5) r", [Mix(1, ("p", "q")), Mix(HALF, ("r",))]),
        ("COIN -> a b; COIN(0.1)->c", [Coin(HALF, "a"), Coin(HALF, "b"), Coin(TENTH, "c")]),
        ("SET (not a) -> b", [Assign(Connective("not", (A,)), "b")]),
    ],
)
def test_instructions(text, operations):
    assert list(model(prepare=text).prepare.operations) == operations


def test_one_condition_covers_all_of_an_instruction():
    measurements = (Measure("Z", ("p",), "a"), Measure("Z", ("q",), "b"))
    assert model(prepare="M p q -> a b if(a)").prepare.instructions == (Instruction(measurements, A),)


def test_two_qubit_errors_are_numbered_in_base_four():
    [noise] = model(prepare="DEPOLARIZE2(15/16) p q").prepare.operations
    assert noise.errors == tuple(("IXYZ"[i // 4] + "IXYZ"[i % 4], Fraction(1, 16)) for i in range(16))


def test_every_clifford_of_stim_is_read_by_every_alias():
    gates = [gate for gate in stim.gate_data().values() if gate.is_unitary and not gate.takes_pauli_targets]
    assert len(gates) >= 46
    for gate in gates:
        qubits = ("p", "q")[: len(gate.tableau)]
        program = [f"{alias.lower()} {' '.join(qubits)}" for alias in gate.aliases]
        assert set(model(prepare=program).prepare.operations) == {Gate(gate.name, qubits)}


@pytest.mark.parametrize(
    ("text", "instead"), [("RY(0.5) q", "`R_Y("), ("rx(pi/4) q", "`R_X("), ("TOFFOLI p q r", "`CCX`")]
)
def test_a_gate_of_another_language_is_given_its_name_here(text, instead):
    assert instead in refusal(model, prepare=text)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("CNTO p q", "unknown instruction `CNTO`; did you mean `CNOT`?"),
        ("MR q", "write `M q -> b; R q`"),
        ("MZZ p q", "write `MPP ZZ a b -> m`"),
        ("TICK", "leave it out"),
        ("if a X q", "a condition comes last"),
        ("M(0.1) q", "for a noisy result write"),
        ("CX rec[-1] q", "results are kept in named bits"),
        ("M !q", "inverted afterwards"),
        ("H 0", "not by numbers"),
        ("H", "H needs a qubit"),
        ("MIX", "MIX needs a qubit"),
        ("H(1) q", "H takes no argument"),
        ("H q -> a", "H gives 0 results here"),
        ("CX p q r", "acts on pairs of qubits, but has 3 targets"),
        ("CX q q", "CX names the same qubit twice"),
        ("MIX p q p", "MIX names the same qubit twice"),
        ("MPP XX q q", "MPP names the same qubit twice"),
        ("MPP XI p q", "one letter X, Y or Z for each qubit"),
        ("MPP X0*Z1", "as in `MPP XZ a b -> m`"),
        ("M p q -> a", "M gives 2 results here, but `->` names 1 bit"),
        ("M p ->", "expected a bit after `->`"),
        ("M p → a", "type ->"),
        ("M p -> q", "`q` is a qubit, not a bit"),
        ("X_ERROR q", "X_ERROR takes one probability"),
        ("X_ERROR(0.1 q", "never closed"),
        ("X_ERROR(1.5) q", "in `X_ERROR(1.5) q`: a probability must be between 0 and 1, not 1.5"),
        ("X_ERROR(0,1) q", "`0,1` looks like a decimal comma"),
        ("PAULI_CHANNEL_1(0.5, 0.5, 0.1) q", "add up to more than 1"),
        ("COIN a", "COIN is written"),
        ("SET a -> b c", "SET computes one bit"),
        ("X q if", "the condition is empty"),
        ("“H q”", "typographic quote"),
    ],
)
def test_bad_instructions(text, message):
    assert message in refusal(model, prepare=text)


def test_a_new_gate_needs_the_newest_format(monkeypatch):
    monkeypatch.setitem(programs._READERS, "NEW", programs._READERS["T"])
    assert [model(prepare=f"{name} q").least_format for name in ("S", "T", "NEW")] == [1, 2, NEWEST_FORMAT]


def test_operations_of_different_kinds_differ_whatever_their_fields():
    text = "X q; RX q; MIX(1/2) q; AMPLITUDE_DAMP(1/2) q; COIN(1) -> a; SET true -> a"
    operations = model(prepare=text).prepare.operations
    assert len(set(operations)) == len(operations)
    assert set(operations) == set(model(prepare=text).prepare.operations)
