"""Rotations by any angle, one of sympy's numbers: exact where the language can spell it, and otherwise rounded."""

import math
from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache

from sympy import Expr, Rational, acos, asin, pi

from ...language.wording import count, shorten
from .cliffords import Paulis, quarter_turns

# Under half of 1e-12, because a controlled rotation is written with halves of its angle.
_TOLERANCE = 0.49e-12

_Part = Fraction | str  # a multiple of π, or an angle's spelling


def rotation_lines(paulis: Paulis, angle: Expr) -> list[str]:
    """The instructions of exp(−iθP/2), up to a global phase."""
    return [line for part in _exact(angle) or _rounded(angle) for line in _lines(paulis, part)]


def rounding_warnings(angles: Iterable[Expr]) -> list[str]:
    """The warning that `rotation_lines` rounds some of these angles, if it does."""
    rounded = [angle for angle in angles if not is_exact(angle)]
    if not rounded:
        return []
    turns, total = half_turns(rounded[0]), len(rounded)
    example = shorten(str(rounded[0])) if turns and turns.denominator < 10_000 else f"{float(rounded[0]):.16g}"
    return [
        f"Angles that the language cannot spell, such as {example}, are rounded by less than 1e-12 "
        f"({count(total, 'rotation')}). That can make or hide a leakage of {total}e-12, so verify with an "
        "--epsilon above it."
    ]


def euler_angles(theta: Expr, phi: Expr, lam: Expr) -> list[tuple[str, Expr]]:
    """R_Z(φ) R_Y(θ) R_Z(λ) in the order of time. Where R_Y only keeps or flips the Z axis, the R_Z are joined."""
    turns = half_turns(theta)
    if turns is not None and turns.denominator == 1:
        return [("Y", theta), ("Z", phi - lam if turns % 2 else phi + lam)]
    return [("Z", lam), ("Y", theta), ("Z", phi)]


@lru_cache(maxsize=4096)
def half_turns(angle: Expr) -> Fraction | None:
    """The angle over π, if that is rational."""
    if not angle.has(pi):  # the common case, without the cost of expanding
        return Fraction(0) if angle == 0 else None
    turns = (angle / pi).expand()
    return Fraction(turns.p, turns.q) if turns.is_Rational else None


def is_exact(angle: Expr) -> bool:
    """Whether the language can spell the angle."""
    return _exact(angle) is not None


@lru_cache(maxsize=4096)
def _exact(angle: Expr) -> tuple[_Part, ...] | None:
    """Angles of the language that add up to this one; None if there are none."""
    if (turns := half_turns(angle)) is not None:
        if turns.denominator == 12:
            return 3 * turns, -2 * turns
        return (turns,) if 12 % turns.denominator == 0 else None
    for arc in angle.atoms(acos, asin):
        times, (argument,) = angle.coeff(arc), arc.args
        if times in (-2, -1, 1, 2) and (argument**2).is_Rational:
            if argument < 0:  # acos(−x) = π − acos(x); sympy takes the sign out of asin itself
                return _exact(angle.subs(arc, pi - acos(-argument)))
            rest = angle - times * arc
            if half_turns(rest) is not None and (parts := _exact(rest)):
                size = argument if argument.is_Rational else f"sqrt({argument**2})"
                return f"{'-' * bool(times < 0)}{'2*' * (abs(times) == 2)}{arc.func}({size})", *parts
    return None


@lru_cache(maxsize=4096)
def _rounded(angle: Expr) -> tuple[_Part, ...]:
    """A multiple of π/12 if one is that near, or else an angle with a rational cosine and sine: it adds no radical.

    Only the distance to the nearest quarter turn is rounded, so that θ and −θ still cancel, as do θ and π − θ.
    """
    digits = 30 + int(abs(angle)).bit_length() // 3
    near = Rational((2 * angle / pi).evalf(digits))
    quarters = Fraction(near.p, near.q)
    whole = round(quarters)
    rest = float(quarters - whole) * math.pi / 2
    twelfths = round(rest * 12 / math.pi)
    if abs(rest - twelfths * math.pi / 12) < _TOLERANCE:
        return _exact(Rational(6 * whole + twelfths, 12) * pi) or ()
    tangent = _simplest(*(Fraction(math.tan((abs(rest) + error) / 2)) for error in (-_TOLERANCE, _TOLERANCE)))
    cosine, sine = (1 - tangent**2) / (1 + tangent**2), (2 if rest > 0 else -2) * tangent / (1 + tangent**2)
    for _ in range(whole % 4):
        cosine, sine = -sine, cosine
    return (f"{'-' * (sine < 0)}acos({cosine})",)


def _simplest(low: Fraction, high: Fraction) -> Fraction:
    """The fraction with the smallest denominator between two positive ones."""
    if math.ceil(low) <= high:
        return Fraction(math.ceil(low))
    whole = math.floor(low)
    return whole + 1 / _simplest(1 / (high - whole), 1 / (low - whole))


def _lines(paulis: Paulis, angle: _Part) -> list[str]:
    """The instructions of a rotation by an angle of the language."""
    letters, qubits = "".join(letter for letter, _ in paulis), " ".join(qubit for _, qubit in paulis)
    if isinstance(angle, Fraction):
        turns = (angle + 1) % 2 - 1
        if turns.denominator <= 2:
            return quarter_turns(paulis, int(2 * turns))
        if letters == "Z" and abs(turns) == Fraction(1, 4):
            return [f"{'T' if turns > 0 else 'T_DAG'} {qubits}"]
        angle = str(turns * pi)
    return [f"R_{letters}({angle}) {qubits}" if len(paulis) == 1 else f"R_PAULI({angle}) {letters} {qubits}"]
