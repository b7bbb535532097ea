"""Angles whose cos² is rational: multiples of pi/4 and pi/6, and once or twice an acos or an asin."""

import math
from fractions import Fraction
from typing import NamedTuple

from ..errors import InputError
from ..model.conditions import OPERATORS
from ..model.programs import Angle
from ..rationals import Symbolic, to_text
from .expressions import Environment, Postfix, calculate, look_up, parse
from .wording import quote

_SPELLINGS = "a multiple of pi/4 or pi/6, or acos(x), asin(x) or twice one of those, with x a number or sqrt(number)"
_COS_SQUARED = {0: 4, 2: 3, 3: 2, 4: 1, 6: 0}  # in quarters, by twelfths of pi
_ROUGHLY = {"sqrt": math.sqrt, "acos": math.acos, "asin": math.asin, "atan": math.atan}


class _Multiple(NamedTuple):
    """`factor` times pi, or times the sqrt, acos or asin of a number; a plain number has no unit."""

    factor: Fraction
    unit: str = ""
    square: Fraction = Fraction(0)  # the signed square of what acos or asin is taken of; what sqrt is taken of


class _Inexact(Exception):
    """The angle has no rational cos²."""


def as_angle(text: str) -> Angle:
    """Reads an angle that has no constants."""
    factor, unit, square = _read(text, {})
    if unit == "pi":
        twelfths = int(12 * factor)
        return Angle(_cos(twelfths), _cos(twelfths - 6))
    other = 1 - abs(square)
    cos, sin = (square, other) if unit == "acos" else (other, square)
    if abs(factor) == 2:
        difference = abs(cos) - abs(sin)
        cos, sin = difference * abs(difference), 4 * cos * sin
    return Angle(cos, sin if factor > 0 else -sin)


def plain_angle(text: str, values: Environment) -> str:
    """The same angle, spelled without constants."""
    factor, unit, square = _read(text, values)
    if unit == "pi":
        return _times(factor, "pi")
    root = Fraction(math.isqrt(abs(square.numerator)), math.isqrt(square.denominator))
    size = to_text(root) if root**2 == abs(square) else f"sqrt({to_text(abs(square))})"
    return _times(factor, f"{unit}({'-' * (square < 0)}{size})")


def _times(factor: Fraction, unit: str) -> str:
    """Spells a rational multiple of a unit, such as `3*pi/4`."""
    times = {1: unit, -1: f"-{unit}", 0: "0"}.get(factor.numerator, f"{factor.numerator}*{unit}")
    return times if factor.denominator == 1 else f"{times}/{factor.denominator}"


def _cos(twelfths: int) -> Fraction:
    """The signed square of the cosine."""
    folded = min(twelfths % 24, -twelfths % 24)
    return Fraction(_COS_SQUARED[folded] if folded <= 6 else -_COS_SQUARED[12 - folded], 4)


def _read(text: str, values: Environment) -> _Multiple:
    """Evaluates an angle symbolically, and refuses one that is not exact."""
    expression = parse(text)

    def leaf(leaf: Fraction | str) -> _Multiple:
        if leaf in ("pi", "π"):
            return _Multiple(Fraction(1), "pi")
        if isinstance(value := look_up(leaf, values), Symbolic):
            raise InputError(f"an angle cannot vary with {quote(str(leaf))}")
        return _Multiple(value)

    try:
        angle = expression.fold(leaf, _apply)
        if not angle.factor:
            return _Multiple(angle.factor, "pi")
        if angle.unit == "pi" and angle.factor.denominator in (1, 2, 3, 4, 6):
            return angle
        if angle.unit in ("acos", "asin") and abs(angle.factor) in (1, 2):
            return angle
        raise _Inexact
    except ZeroDivisionError:
        raise InputError(f"{quote(expression.text)} divides by zero") from None
    except _Inexact:
        hint = _nearest(expression, values)
        raise InputError(f"the angle {quote(expression.text)} is not exact{hint}. Write {_SPELLINGS}") from None


def _apply(name: str, operands: list[_Multiple]) -> _Multiple:
    """Applies an operator or a function to multiples."""
    if name not in OPERATORS:
        return _call(name, operands[0])
    left, right = operands
    same_unit = left[1:] == right[1:] and (name in ("+", "-") or not left.unit)
    if same_unit or (name in ("*", "/") and not right.unit):
        return left._replace(factor=calculate(name, [left.factor, right.factor]))
    if name == "/" and not left.unit and right.unit == "sqrt":
        return right._replace(factor=calculate(name, [left.factor, right.factor * right.square]))
    if name == "*" and not left.unit:
        return _apply(name, [right, left])
    raise _Inexact


def _call(function: str, x: _Multiple) -> _Multiple:
    """Applies `sqrt`, `acos` or `asin`."""
    if function == "sqrt" and not x.unit:
        if x.factor < 0:
            raise InputError("sqrt takes a number that is 0 or more")
        return _Multiple(Fraction(1), "sqrt", x.factor)
    if function in ("acos", "asin") and x.unit in ("", "sqrt"):
        square = x.factor * abs(x.factor) * (x.square if x.unit else 1)
        if abs(square) > 1:
            raise InputError(f"{function} takes a value from -1 to 1")
        return _Multiple(Fraction(1), function, square)
    raise _Inexact


def _nearest(expression: Postfix, values: Environment) -> str:
    """Names the exact angles nearest to one that is refused. Floats serve, since they only word a message."""
    try:
        angle = expression.fold(
            lambda leaf: math.pi if leaf in ("pi", "π") else float(look_up(leaf, values)),
            lambda name, operands: float(_ROUGHLY[name](*operands) if name in _ROUGHLY else OPERATORS[name](*operands)),
        )
        multiples = (Fraction(round(angle / math.pi * parts), parts) for parts in (4, 6))
        multiple = _times(min(multiples, key=lambda factor: abs(factor * math.pi - angle)), "pi")
    except (ArithmeticError, KeyError, TypeError, ValueError):
        return ""
    cos, sin = math.cos(angle), math.sin(angle)
    close = f"asin({sin:.6g})" if cos > abs(sin) else f"{'-' * (sin < 0)}acos({cos:.6g})"
    return f": the nearest spellings are `{multiple}` and, to six digits, `{close}`"
