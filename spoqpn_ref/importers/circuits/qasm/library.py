"""The gates of qelib1.inc and stdgates.inc, with the phases that Qiskit gives them."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from sympy import Expr, pi

from ..rotations import euler_angles
from .unitaries import Reflection, Unitary, controlled, pair_rotation, phase, rotation


class Gate(NamedTuple):
    angles: int
    qubits: int
    unitary: Callable[..., Unitary]  # of the angles, then the qubits


def _u(theta: Expr, phi: Expr, lam: Expr, qubit: str) -> Unitary:
    turns = [rotation(angle, letter, qubit) for letter, angle in euler_angles(theta, phi, lam) if angle != 0]
    return phase((phi + lam) / 2) + [factor for turn in turns for factor in turn]


def _fixed(angle: Expr, letter: str) -> Gate:
    return Gate(0, 1, lambda qubit: phase(angle, letter, qubit))


def _rotation(letter: str) -> Gate:
    return Gate(1, 1, lambda angle, qubit: rotation(angle, letter, qubit))


def with_controls(gate: Gate, controls: int = 1) -> Gate:
    """The gate under so many controls, which come first among its qubits."""

    def unitary(*arguments: Expr) -> Unitary:
        angles, qubits = arguments[: gate.angles], arguments[gate.angles :]
        return controlled(gate.unitary(*angles, *qubits[controls:]), qubits[:controls])

    return Gate(gate.angles, gate.qubits + controls, unitary)


def _z_or_y(control: str, target: str) -> Unitary:
    """Z where the control is 0 and Y where it is 1: the core of the Toffoli gates with relative phases."""
    return phase(pi, "Z", target) + phase(pi, "ZX", control, target) + phase(pi / 2, "Z", control)


GATES = {
    **dict.fromkeys(("U", "u", "u3"), Gate(3, 1, _u)),
    "u2": Gate(2, 1, lambda phi, lam, qubit: _u(pi / 2, phi, lam, qubit)),
    **dict.fromkeys(("p", "phase", "u1"), Gate(1, 1, lambda angle, qubit: phase(angle, "Z", qubit))),
    "gphase": Gate(1, 0, phase),
    "id": Gate(0, 1, lambda qubit: []),
    "u0": Gate(1, 1, lambda duration, qubit: []),
    **{letter.lower(): _fixed(pi, letter) for letter in "XYZ"},
    **{f"r{letter.lower()}": _rotation(letter) for letter in "XYZ"},
    "s": _fixed(pi / 2, "Z"),
    "sdg": _fixed(-pi / 2, "Z"),
    "t": _fixed(pi / 4, "Z"),
    "tdg": _fixed(-pi / 4, "Z"),
    "sx": _fixed(pi / 2, "X"),
    "sxdg": _fixed(-pi / 2, "X"),
    "h": Gate(0, 1, lambda qubit: [Reflection("H", (qubit,))]),
    "swap": Gate(0, 2, lambda a, b: [Reflection("SWAP", (a, b))]),
    **{f"r{2 * letter.lower()}": Gate(1, 2, partial(pair_rotation, letter)) for letter in "XZ"},
    "cu": with_controls(Gate(4, 1, lambda theta, phi, lam, gamma, qubit: phase(gamma) + _u(theta, phi, lam, qubit))),
    "rccx": with_controls(Gate(0, 2, _z_or_y)),
    "rc3x": with_controls(Gate(0, 2, lambda control, target: phase(pi / 2) + _z_or_y(control, target)), 2),
}
GATES |= {
    f"c{name}": with_controls(GATES[name])
    for name in ("x", "y", "z", "h", "sx", "swap", "p", "phase", "u1", "u3", "rx", "ry", "rz")
}
GATES |= {name: with_controls(GATES["x"], controls) for controls, name in enumerate(("CX", "ccx", "c3x", "c4x"), 1)}
GATES["c3sqrtx"] = with_controls(GATES["sx"], 3)
