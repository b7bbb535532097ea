"""Gates with their global phases, which a control turns into relative ones, and OpenQASM's modifiers on them."""

from collections.abc import Sequence
from typing import NamedTuple

from sympy import Expr, pi

Axis = tuple[str, str]  # a Pauli letter and its qubit


class Phase(NamedTuple):
    """Multiplies by e^(i·angle) where every axis has the eigenvalue −1. So X is π on X, and a control is a Z axis."""

    angle: Expr
    axes: tuple[Axis, ...] = ()


class Reflection(NamedTuple):
    """H or SWAP, where every axis has the eigenvalue −1."""

    name: str
    targets: tuple[str, ...]
    axes: tuple[Axis, ...] = ()


Unitary = list[Phase | Reflection]  # in the order of time


def phase(angle: Expr, letters: str = "", *qubits: str) -> Unitary:
    return [Phase(angle, tuple(zip(letters, qubits, strict=True)))]


def rotation(angle: Expr, letter: str, qubit: str) -> Unitary:
    return phase(-angle / 2) + phase(angle, letter, qubit)


def pair_rotation(letter: str, angle: Expr, a: str, b: str) -> Unitary:
    """exp(−i·angle·PP/2), as a rotation of one qubit between two controlled gates."""
    frame = phase(pi, "ZX" if letter == "Z" else f"Z{letter}", a, b)
    return conjugated(frame, rotation(angle, letter, b if letter == "Z" else a))


def controlled(unitary: Unitary, controls: Sequence[str], *, negated: bool = False) -> Unitary:
    axes = tuple(("Z", control) for control in controls)
    flips = [step for control in controls if negated for step in phase(pi, "X", control)]
    return [*flips, *(step._replace(axes=axes + step.axes) for step in unitary), *flips]


def inverse(unitary: Unitary) -> Unitary:
    return [step._replace(angle=-step.angle) if isinstance(step, Phase) else step for step in reversed(unitary)]


def conjugated(frame: Unitary, core: Unitary) -> Unitary:
    return frame + core + inverse(frame)
