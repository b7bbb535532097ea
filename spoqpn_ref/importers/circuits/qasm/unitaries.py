"""Gates with their global phases, which a control turns into relative ones, and OpenQASM's modifiers on them."""

from collections.abc import Sequence
from typing import NamedTuple

from sympy import Expr, pi

PauliLetter = tuple[str, str]  # a Pauli letter and its qubit


class Phase(NamedTuple):
    """Multiplies by e^(i·angle) where every axis has the eigenvalue −1. So X is π on X, and a control is a Z axis."""

    angle: Expr
    axes: tuple[PauliLetter, ...] = ()


class Reflection(NamedTuple):
    """H or SWAP, where every axis has the eigenvalue −1."""

    name: str
    targets: tuple[str, ...]
    axes: tuple[PauliLetter, ...] = ()


Factor = Phase | Reflection
Unitary = list[Factor]  # in the order of time


def phase(angle: Expr, letters: str = "", *qubits: str) -> Unitary:
    """A phase where each letter, on its qubit, has the eigenvalue −1; without letters, a global one."""
    return [Phase(angle, tuple(zip(letters, qubits, strict=True)))]


def rotation(angle: Expr, letter: str, qubit: str) -> Unitary:
    """exp(−i·angle·P/2)."""
    return phase(-angle / 2) + phase(angle, letter, qubit)


def pair_rotation(letter: str, angle: Expr, a: str, b: str) -> Unitary:
    """exp(−i·angle·PP/2), as a rotation of one qubit between two controlled gates."""
    frame = phase(pi, "ZX" if letter == "Z" else f"Z{letter}", a, b)
    return conjugated(frame, rotation(angle, letter, b if letter == "Z" else a))


def controlled(unitary: Unitary, controls: Sequence[str], *, negated: bool = False) -> Unitary:
    """The unitary where all the controls are 1 or, if `negated`, 0."""
    axes = tuple(("Z", control) for control in controls)
    flips = [factor for control in controls if negated for factor in phase(pi, "X", control)]
    return [*flips, *(factor._replace(axes=axes + factor.axes) for factor in unitary), *flips]


def inverse(unitary: Unitary) -> Unitary:
    return [each._replace(angle=-each.angle) if isinstance(each, Phase) else each for each in reversed(unitary)]


def conjugated(frame: Unitary, core: Unitary) -> Unitary:
    """The frame, the core, and then the frame undone."""
    return frame + core + inverse(frame)
