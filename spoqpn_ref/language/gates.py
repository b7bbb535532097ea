"""The Clifford gates, as Stim names them, and what to say about instructions that the language lacks."""

from collections.abc import Iterable
from functools import cache

import stim

from ..errors import InputError
from .wording import quote, suggest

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


def unknown_instruction(name: str, others: Iterable[str]) -> InputError:
    """The error for an unknown name, with what to write instead.

    `others` are the instructions that are not Clifford gates.
    """
    if name in _INSTEAD:
        return InputError(f"{name} is not part of the model language; {_INSTEAD[name]}")
    return InputError(f"unknown instruction {quote(name)}{suggest(name, [*cliffords(), *others])}")
