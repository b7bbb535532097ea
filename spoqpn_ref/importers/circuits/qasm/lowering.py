"""A unitary as the model's gates. The global phase is dropped here, after every control has been applied."""

from collections.abc import Iterable
from fractions import Fraction

from ..cliffords import TO_Z_BASIS
from ..rotations import half_turns, is_exact
from .tape import Tape
from .unitaries import Factor, PauliLetter, Phase, Reflection


def lower(unitary: Iterable[Factor], tape: Tape) -> None:
    """Writes the unitary on the tape."""
    for factor in unitary:
        if isinstance(factor, Phase) and (not factor.axes or _reduced(factor) == 0):
            continue
        # Surplus axes are joined, two at a time, in ancillas. Halving the angle instead would soon force a rounding.
        joins: list[tuple[PauliLetter, ...]] = []
        axes, room = factor.axes, _room(factor)
        while len(axes) > room:
            ancilla = tape.ancilla(len(joins))
            joins.append((*axes[:2], ("X", ancilla)))
            axes = (("Z", ancilla), *axes[2:])
        for join in joins:
            _flip(join, tape)
        _write(factor._replace(axes=axes), tape)
        for join in reversed(joins):
            _flip(join, tape)


def _reduced(factor: Phase) -> Fraction | None:
    """The angle over π, modulo 2."""
    turns = half_turns(factor.angle)
    return None if turns is None else turns % 2


def _room(factor: Factor) -> int:
    """How many axes `_write` takes."""
    if isinstance(factor, Reflection):
        return 1
    if _reduced(factor) == 1:
        return 3
    return 1 if len(factor.axes) > 1 and is_exact(factor.angle) and not is_exact(factor.angle / 2) else 2


def _write(factor: Factor, tape: Tape) -> None:
    """Writes a factor that has no more axes than it has room for."""
    if isinstance(factor, Reflection):
        tape.add("C" * len(factor.axes) + factor.name, *(qubit for _, qubit in factor.axes), *factor.targets)
    elif _reduced(factor) == 1:
        _flip(factor.axes, tape)
    elif len(factor.axes) == 1:
        tape.add(*factor.axes[0], angle=factor.angle)
    else:
        (p, a), (q, b) = factor.axes
        tape.add(p, a, angle=factor.angle / 2)
        tape.add(q, b, angle=factor.angle / 2)
        tape.add(p + q, a, b, angle=-factor.angle / 2)


def _flip(axes: tuple[PauliLetter, ...], tape: Tape) -> None:
    """Writes the phase π on up to three axes."""
    letters, qubits = "".join(letter for letter, _ in axes), [qubit for _, qubit in axes]
    if letters in ("X", "Y", "Z", "ZX", "ZY", "ZZ", "ZZX", "ZZZ"):
        tape.add("C" * (len(axes) - 1) + letters[-1], *qubits)
        return
    changes = [(TO_Z_BASIS[letter], qubit) for letter, qubit in axes if letter != "Z"]
    for gate in (*changes, ("C" * (len(axes) - 1) + "Z", *qubits), *changes):
        tape.add(*gate)
