"""The gates of qelib1.inc and stdgates.inc, with the phases that Qiskit gives them."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from sympy import Expr, pi

from ..rotations import euler_angles
from .unitaries import Reflection, Unitary, controlled, pair_rotation, phase, rotation


class KnownGate(NamedTuple):
    """A gate that needs no definition: how many angles and qubits it takes, and what it does."""

    angles: int
    qubits: int
    unitary: Callable[..., Unitary]  # of the angles, then the qubits


def _u(theta: Expr, phi: Expr, lam: Expr, qubit: str) -> Unitary:
    """OpenQASM's U(θ, φ, λ), with cos(θ/2) as its first entry."""
    turns = [rotation(angle, letter, qubit) for letter, angle in euler_angles(theta, phi, lam) if angle != 0]
    return phase((phi + lam) / 2) + [factor for turn in turns for factor in turn]


def _u_with_phase(theta: Expr, phi: Expr, lam: Expr, gamma: Expr, qubit: str) -> Unitary:
    return phase(gamma) + _u(theta, phi, lam, qubit)


def _fixed(angle: Expr, letter: str) -> KnownGate:
    """The gate that is a phase of this angle on the eigenvalue −1 of a Pauli."""
    return KnownGate(0, 1, lambda qubit: phase(angle, letter, qubit))


def _rotation(letter: str) -> KnownGate:
    return KnownGate(1, 1, lambda angle, qubit: rotation(angle, letter, qubit))


def with_controls(gate: KnownGate, controls: int = 1) -> KnownGate:
    """The gate under so many controls, which come first among its qubits."""

    def unitary(*arguments: Expr) -> Unitary:
        angles, qubits = arguments[: gate.angles], arguments[gate.angles :]
        return controlled(gate.unitary(*angles, *qubits[controls:]), qubits[:controls])

    return KnownGate(gate.angles, gate.qubits + controls, unitary)


def _z_or_y(control: str, target: str) -> Unitary:
    """Z where the control is 0 and Y where it is 1: the core of the Toffoli gates with relative phases."""
    return phase(pi, "Z", target) + phase(pi, "ZX", control, target) + phase(pi / 2, "Z", control)


GATES = {
    **dict.fromkeys(("U", "u", "u3"), KnownGate(3, 1, _u)),
    "u2": KnownGate(2, 1, lambda phi, lam, qubit: _u(pi / 2, phi, lam, qubit)),
    **dict.fromkeys(("p", "phase", "u1"), KnownGate(1, 1, lambda angle, qubit: phase(angle, "Z", qubit))),
    "gphase": KnownGate(1, 0, phase),
    "id": KnownGate(0, 1, lambda qubit: []),
    "u0": KnownGate(1, 1, lambda duration, qubit: []),
    **{letter.lower(): _fixed(pi, letter) for letter in "XYZ"},
    **{f"r{letter.lower()}": _rotation(letter) for letter in "XYZ"},
    "s": _fixed(pi / 2, "Z"),
    "sdg": _fixed(-pi / 2, "Z"),
    "t": _fixed(pi / 4, "Z"),
    "tdg": _fixed(-pi / 4, "Z"),
    "sx": _fixed(pi / 2, "X"),
    "sxdg": _fixed(-pi / 2, "X"),
    "h": KnownGate(0, 1, lambda qubit: [Reflection("H", (qubit,))]),
    "swap": KnownGate(0, 2, lambda a, b: [Reflection("SWAP", (a, b))]),
    **{f"r{2 * letter.lower()}": KnownGate(1, 2, partial(pair_rotation, letter)) for letter in "XZ"},
    "cu": with_controls(KnownGate(4, 1, _u_with_phase)),
    "rccx": with_controls(KnownGate(0, 2, _z_or_y)),
    "rc3x": with_controls(KnownGate(0, 2, lambda control, target: phase(pi / 2) + _z_or_y(control, target)), 2),
}
GATES |= {
    f"c{name}": with_controls(GATES[name])
    for name in ("x", "y", "z", "h", "sx", "swap", "p", "phase", "u1", "u3", "rx", "ry", "rz")
}
GATES |= {name: with_controls(GATES["x"], controls) for controls, name in enumerate(("CX", "ccx", "c3x", "c4x"), 1)}
GATES["c3sqrtx"] = with_controls(GATES["sx"], 3)
