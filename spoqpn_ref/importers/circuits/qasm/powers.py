"""Powers of a unitary: each eigenvalue's angle, taken in (−π, π], times the exponent."""

import cmath
import math
from itertools import pairwise

from sympy import Expr, Integer, Rational, ceiling, pi

from ....errors import InputError
from ..rotations import half_turns
from .tape import Tape
from .unitaries import Factor, Phase, Reflection, Unitary, conjugated, inverse, phase, rotation

_SHORT = 16  # the most factors of a unitary that is inspected
_MATRICES = {"X": [[0, 1], [1, 0]], "Y": [[0, -1j], [1j, 0]], "Z": [[1, 0], [0, -1]]}


def power(unitary: Unitary, exponent: Expr, tape: Tape) -> Unitary:
    """The unitary to this power."""
    tape.spend(len(unitary))
    exact = _by_inspection(unitary, exponent, tape) if len(unitary) <= _SHORT else None
    if exact is not None:
        return exact
    if not exponent.is_Integer:
        return _on_one_qubit(unitary, exponent)
    tape.spend(len(unitary) * abs(int(exponent)))
    return (inverse(unitary) if exponent < 0 else unitary) * abs(int(exponent))


def _by_inspection(unitary: Unitary, exponent: Expr, tape: Tape) -> Unitary | None:
    """The exact power, or None if the eigenvalues are not plain to see."""
    match unitary:
        case [Reflection()] if exponent.is_Integer:
            return unitary * int(exponent % 2)
        case [Reflection("H", (qubit,), axes)]:
            return conjugated(rotation(-pi / 4, "Y", qubit), [Phase(pi * exponent, (*axes, ("Z", qubit)))])
        case [Reflection("SWAP", (a, b), axes)]:
            return conjugated(phase(pi, "ZX", b, a), [Phase(pi * exponent, (*axes, ("Z", a), ("X", b)))])
        case [first, *core, last] if [last] == inverse([first]) or (last == first and _is_involution(first)):
            inner = _by_inspection(core, exponent, tape)
            return None if inner is None else conjugated([first], inner)
    # Phases on nested spaces, such as a rotation's: the eigenvalues are the partial sums.
    spaces = sorted({factor.axes for factor in unitary}, key=len)
    phases = [factor for factor in unitary if isinstance(factor, Phase)]
    if len(phases) < len(unitary) or any(not set(a) < set(b) for a, b in pairwise(spaces)):
        return None
    result: Unitary = []
    total = before = Integer(0)
    for space in spaces:
        total += sum(factor.angle for factor in phases if factor.axes == space)
        windings = ceiling(((total / pi).expand() - 1) / 2)
        if not (windings * exponent).is_Integer:
            tape.warn("A fractional `pow` takes angles in (-π, π] first, as the standard says and Qiskit does not.")
        after = exponent * (total - 2 * pi * windings)
        result.append(Phase(after - before, space))
        before = after
    return result


def _is_involution(factor: Factor) -> bool:
    return isinstance(factor, Reflection) or half_turns(factor.angle) in (1, -1)


def _on_one_qubit(unitary: Unitary, exponent: Expr) -> Unitary:
    """The power of a unitary with one target and any controls. Its angles are found in floats, and so get rounded."""
    import numpy as np

    controls = tuple(axis for axis in unitary[0].axes if all(axis in factor.axes for factor in unitary))
    targets, matrix = set(), np.eye(2)
    for factor in unitary:
        axes = [axis for axis in factor.axes if axis not in controls]
        targets |= {qubit for _, qubit in axes} | set(factor.targets if isinstance(factor, Reflection) else ())
        if isinstance(factor, Reflection):
            matrix = np.array([[1, 1], [1, -1]]) / math.sqrt(2) @ matrix
        else:
            space = (np.eye(2) - np.array(_MATRICES[axes[0][0]])) / 2 if axes else np.eye(2)
            matrix = matrix + (cmath.exp(1j * float(factor.angle % (2 * pi))) - 1) * space @ matrix
    if len(targets) > 1 or any(isinstance(factor, Reflection) and factor.axes != controls for factor in unitary):
        raise InputError("a fractional `pow` of this gate cannot be imported; it must have one target, or one axis")
    eigenvalues, eigenvectors = np.linalg.eig(matrix)
    first, second = (exponent * (pi if abs(z + 1) < 1e-13 else Rational(cmath.phase(z))) for z in eigenvalues)
    up, down = eigenvectors[:, 0]
    result: Unitary = [Phase(first, controls)]
    for qubit in targets:  # the frame takes the first eigenvector to |0>
        frame = rotation(Rational(cmath.phase(up) - cmath.phase(down)), "Z", qubit)
        frame += rotation(Rational(-2 * math.atan2(abs(down), abs(up))), "Y", qubit)
        result += conjugated(frame, [Phase(second - first, (*controls, ("Z", qubit)))])
    return result
