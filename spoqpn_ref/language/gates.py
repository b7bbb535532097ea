"""The Clifford gates, as Stim names them, and what to say about instructions that the language lacks."""

import re
from collections.abc import Iterable
from functools import cache

import stim

from ..errors import InputError
from .wording import quote, suggest

_NOT_CLIFFORD = (
    r"T(_?DAG|DG)?|SQRT_[ST]|C{2,}(X|Y|Z|NOT)|MC[XZ]|TOFFOLI|CSWAP|FREDKIN|C[HST]|CSX|SQRT_?I?SWAP"
    r"|C?(U[123]?|P|PHASE)|CR[XYZ]|R_[XYZ]|R(XX|YY|ZZ|ZX)"
)
_WHY_CLIFFORD = (
    "states are kept exactly as mixtures of stabilizer states, and only Clifford gates, Pauli measurements and "
    "Pauli noise keep them so"
)
_INSTEAD = {
    **{f"MR{basis}": f"write `M{basis} q -> b; R{basis} q`" for basis in ("", "X", "Y", "Z")},
    **{f"M{basis * 2}": f"write `MPP {basis * 2} a b -> m`" for basis in "XYZ"},
    **dict.fromkeys(("SPP", "SPP_DAG"), "write it with one- and two-qubit gates, such as S and SQRT_ZZ"),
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
    """`others` are the instructions that are not gates."""
    if name in _INSTEAD:
        return InputError(f"{name} is not part of the model language; {_INSTEAD[name]}")
    if re.fullmatch(_NOT_CLIFFORD, name):
        return InputError(f"{quote(name)} is not a Clifford gate, so it cannot be used: {_WHY_CLIFFORD}")
    return InputError(f"unknown instruction {quote(name)}{suggest(name, [*cliffords(), *others])}")


def rotation(basis: str) -> InputError:
    quarter_turn = "S" if basis == "Z" else f"SQRT_{basis}"
    return InputError(
        f"R{basis} resets a qubit and takes no angle. A rotation is in general not a Clifford gate, so it cannot be "
        f"used: {_WHY_CLIFFORD}. For a quarter or half turn write {quarter_turn} or {basis}"
    )
