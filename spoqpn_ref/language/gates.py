"""The unitary instructions as operations, up to a global phase, and advice on the instructions that the language lacks.

Stim names the Clifford gates. Every other gate is a row of `NOT_CLIFFORD`.
"""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import cache

import stim

from ..errors import InputError
from ..model.programs import Angle, Gate, Rotation
from .wording import quote, suggest

# For each gate, its number of qubits and its definition on the qubits a, b and c: Clifford gates, and rotations by
# +π/4 or -π/4 about a Pauli product, in the order in which they act.
# CCX is exp(iπ (1 - Z)(1 - Z)(1 - X) / 8) multiplied out.
_CCX = "+Z a; +Z b; +X c; -ZZ a b; -ZX a c; -ZX b c; +ZZX a b c"
NOT_CLIFFORD = {
    "T": (1, "+Z a"),
    "T_DAG": (1, "-Z a"),
    "CH": (2, "-Y b; CZ a b; +Y b"),
    "CCX": (3, _CCX),
    "CCZ": (3, _CCX.replace("X", "Z")),
    "CSWAP": (3, f"CX c b; {_CCX}; CX c b"),
}

_EIGHTH_TURNS = {"+": Angle(Fraction(1, 2), Fraction(1, 2)), "-": Angle(Fraction(1, 2), Fraction(-1, 2))}
_QUARTER_TURNS = [Angle(Fraction(cos), Fraction(sin)) for cos, sin in ((1, 0), (0, 1), (-1, 0), (0, -1))]
_TURNED = {
    "X": ("I", "SQRT_X", "X", "SQRT_X_DAG"),
    "Y": ("I", "SQRT_Y", "Y", "SQRT_Y_DAG"),
    "Z": ("I", "S", "Z", "S_DAG"),
}
_TO_Z = {"X": "H", "Y": "H_YZ"}

_INSTEAD = {
    **{f"MR{basis}": f"write `M{basis} q -> b; R{basis} q`" for basis in ("", "X", "Y", "Z")},
    **{f"M{basis * 2}": f"write `MPP {basis * 2} a b -> m`" for basis in "XYZ"},
    **dict.fromkeys(("SPP", "SPP_DAG"), "write `R_PAULI(pi/2) XZ a b`, or the same with -pi/2"),
    **dict.fromkeys(
        ("E", "CORRELATED_ERROR", "ELSE_CORRELATED_ERROR", "PAULI_CHANNEL_2"),
        "toss a coin for each error, as in `COIN(p) -> e; X a if e; Z b if e`",
    ),
    "HERALDED_ERASE": "write `COIN(p) -> lost; MIX q if lost`",
    "HERALDED_PAULI_CHANNEL_1": "write `COIN(p) -> h; PAULI_CHANNEL_1(x, y, z) q if h`",
    "MPAD": "write `SET true -> b` or `SET false -> b`",
    "REPEAT": "write the instructions out, or make a loop of transitions",
    **dict.fromkeys(
        ("TICK", "BARRIER", "DETECTOR", "OBSERVABLE_INCLUDE", "QUBIT_COORDS", "SHIFT_COORDS", "I_ERROR", "II_ERROR"),
        "it does not change the state, so leave it out",
    ),
    "IF": "a condition comes last, as in `X q if b`",
    "MEASURE": "write `M q -> b`",
    "RESET": "write `R q`",
    "SDG": "write `S_DAG`",
    "SX": "write `SQRT_X`",
    "SXDG": "write `SQRT_X_DAG`",
    "ID": "write `I`",
    "HADAMARD": "write `H`",
    "TDG": "write `T_DAG`",
    "SQRT_S": "write `T`",
    **dict.fromkeys(("TOFFOLI", "CCNOT"), "write `CCX`"),
    "FREDKIN": "write `CSWAP`",
    **dict.fromkeys(("P", "PHASE", "U1"), "write `R_Z(angle) q`"),
    **dict.fromkeys(("U", "U2", "U3"), "write it as three rotations, `R_Z(lambda) q; R_Y(theta) q; R_Z(phi) q`"),
    **{f"R{pair}": f"write `R_PAULI(angle) {pair} a b`" for pair in ("XX", "YY", "ZZ", "ZX")},
    **{f"CR{p}": f"for an angle 2t write `R_{p}(t) b; R_PAULI(-t) Z{p} a b`" for p in "XYZ"},
    **dict.fromkeys(("CP", "CPHASE", "CU1", "CS"), "for a phase 2t write `R_Z(t) a b; R_PAULI(-t) ZZ a b`"),
}


@cache
def cliffords() -> dict[str, tuple[str, int]]:
    """For each name and alias, the gate's own name and its number of qubits."""
    return {
        alias: (name, 2 if gate.is_two_qubit_gate else 1)
        for name, gate in stim.gate_data().items()
        if gate.is_unitary and (gate.is_single_qubit_gate or gate.is_two_qubit_gate)
        for alias in gate.aliases
    }


def decompose(definition: str, qubits: tuple[str, ...]) -> Iterator[Gate | Rotation]:
    """Yields the operations of a definition in `NOT_CLIFFORD`, on these qubits."""
    for word, *letters in map(str.split, definition.split(";")):
        targets = tuple(qubits["abc".index(letter)] for letter in letters)
        yield Rotation(word[1:], targets, _EIGHTH_TURNS[word[0]]) if word[0] in _EIGHTH_TURNS else Gate(word, targets)


def rotate(paulis: str, qubits: tuple[str, ...], angle: Angle) -> list[Gate | Rotation]:
    """The operations of a rotation about a Pauli product.

    Whole quarter turns become Clifford gates, so that they leave a stabilizer model one.
    """
    if angle not in _QUARTER_TURNS:
        return [Rotation(paulis, qubits, angle)]
    quarters = _QUARTER_TURNS.index(angle)
    if len(qubits) == 1:
        return [Gate(_TURNED[paulis][quarters], qubits)]
    gather = [Gate(_TO_Z[letter], (qubit,)) for letter, qubit in zip(paulis, qubits, strict=True) if letter != "Z"]
    gather += [Gate("CX", (qubit, qubits[-1])) for qubit in qubits[:-1]]
    return [*gather, Gate(_TURNED["Z"][quarters], qubits[-1:]), *reversed(gather)]


def unknown_instruction(name: str, known: Iterable[str]) -> InputError:
    """The error for a name that is none of the `known` ones, with what to write instead."""
    if name in _INSTEAD:
        return InputError(f"{name} is not part of the model language; {_INSTEAD[name]}")
    return InputError(f"unknown instruction {quote(name)}{suggest(name, known)}")
