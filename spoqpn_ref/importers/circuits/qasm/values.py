"""OpenQASM's classical values, and the conversions between its types.

| value | holds |
| --- | --- |
| `int` | an integer literal, or an `int` without a width |
| one of sympy's numbers | a `float`, exactly, so that π/2 stays π/2 |
| `BitVector` | bits, a `bool`, a `uint`, or an `int[n]`. Only these can depend on measurements |
| `QasmAngle` | an `angle` |
| `list` | an array |
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import sympy
from openqasm3 import ast

from ....errors import InputError
from ....language.wording import count
from .logic import Bit, BitVector, VectorKind, any_of

MAX_BITS = 4096  # of a number
MACHINE_WIDTH = 64  # of `int` and `uint`

CONSTANTS = {
    **dict.fromkeys(("pi", "π"), sympy.pi),
    **dict.fromkeys(("tau", "τ"), 2 * sympy.pi),
    **dict.fromkeys(("euler", "ℇ"), sympy.E),
}
FUNCTIONS = {
    **{name: getattr(sympy, name) for name in ("sin", "cos", "tan", "exp", "log", "ln", "sqrt", "floor", "ceiling")},
    **dict.fromkeys(("arcsin", "asin"), sympy.asin),
    **dict.fromkeys(("arccos", "acos"), sympy.acos),
    **dict.fromkeys(("arctan", "atan"), lambda x: sympy.asin(x / sympy.sqrt(1 + x**2))),  # which can be spelled
}

QasmValue = Any  # one of the above, or Qubits


class Qubits(NamedTuple):
    """A register or one qubit, by the model's names."""

    names: tuple[str, ...]
    single: bool = False  # a register of one qubit is not: it does not broadcast


class QasmAngle(NamedTuple):
    """A share of a full turn, from 0 to below 1. With a width, it is a multiple of 2^-width."""

    turns: sympy.Expr
    width: int | None

    @staticmethod
    def nearest(turns: sympy.Expr, width: int | None) -> "QasmAngle":
        """Wraps the turns, and rounds them to the width, with ties to even."""
        if width:
            steps = turns * 2**width
            whole = sympy.floor(steps + sympy.S.Half)
            turns = (whole - whole % 2 if whole - steps == sympy.S.Half else whole) / 2**width
        return QasmAngle(bounded(turns - sympy.floor(turns)), width)

    @staticmethod
    def of(value: QasmValue, width: int | None) -> "QasmAngle":
        """Converts another angle, or a number of radians."""
        turns = value.turns if isinstance(value, QasmAngle) else (real(value) / (2 * sympy.pi)).expand()
        return QasmAngle.nearest(turns, width)

    @staticmethod
    def with_bits(bits: BitVector) -> "QasmAngle":
        """The angle that has these bits, and so their width."""
        return QasmAngle(sympy.Rational(number(BitVector(bits.bits)), 2 ** len(bits.bits)), len(bits.bits))


def number(value: QasmValue) -> Any:
    """The value as an int or a real number, which must be known without running the circuit."""
    if isinstance(value, BitVector):
        if (constant := value.constant()) is None:
            raise InputError("a number depends on bits; only conditions and other bits can")
        return constant
    if isinstance(value, QasmAngle):
        return (2 * sympy.pi * value.turns).expand()
    if not isinstance(value, int | sympy.Expr):
        raise InputError("a number is expected")
    return value


def real(value: QasmValue) -> sympy.Expr:
    """The value as one of sympy's numbers, even if it is an integer."""
    return sympy.sympify(number(value) * 1)


def integer(value: QasmValue) -> int:
    if not real(value).is_Integer:
        raise InputError("an integer is expected")
    return int(number(value))


def bit_vector(value: QasmValue) -> BitVector:
    """The value's bits. An integer without a width gets as many as it needs."""
    if isinstance(value, BitVector):
        return value
    if isinstance(value, QasmAngle):
        if not value.width:
            raise InputError("an `angle` without a width has no bits")
        return BitVector.of(int(value.turns * 2**value.width), value.width)
    whole = integer(value)
    return BitVector.of(whole, whole.bit_length() + (whole < 0), "int" if whole < 0 else "uint")


def truth(value: QasmValue) -> Bit:
    """Whether the value is not 0, or the condition under which that is so."""
    return any_of(value.bits) if isinstance(value, BitVector) else sign(number(value)) != 0


def sign(value: Any) -> int:
    """The sign of an exact number. It is refused where sympy might get it wrong."""
    if not isinstance(value, int) and not value.is_Rational and abs(value.evalf(50)) < 1e-40:
        raise InputError("two real numbers are too close to compare")
    return int(sympy.sign(value))


def bounded(value: Any) -> Any:
    """Refuses what is not a real number of a modest size, before anything is built on it."""
    exact = sympy.sympify(value)
    if any(max(part.p.bit_length(), part.q.bit_length()) > MAX_BITS for part in exact.atoms(sympy.Rational)):
        raise InputError(f"a number has more than {MAX_BITS:,} bits")
    if not exact.is_Rational:
        size = exact.evalf()
        if not (size.is_real and abs(size) < 2**MAX_BITS) or sum(1 for _ in sympy.preorder_traversal(exact)) > 200:
            raise InputError("a number is not real, or is too large or too intricate")
    return value


def cast(kind: ast.ClassicalType, size: int | None, value: QasmValue, warn: Callable[[str], None]) -> QasmValue:
    """Converts a value to a type that is not an array."""
    match kind:
        case ast.BoolType():
            return BitVector((truth(value),))
        case ast.BitType():
            return _as_bits(value, size or 1)
        case ast.IntType() | ast.UintType():
            return _as_integer(value, size, "int" if isinstance(kind, ast.IntType) else "uint")
        case ast.FloatType():
            if size and size < MACHINE_WIDTH:
                warn(f"A float[{size}] is followed exactly, without the rounding to its width.")
            return real(value)
        case ast.AngleType() if isinstance(value, BitVector) and value.kind == "bit":
            if len(value.bits) != size:
                raise InputError(f"{count(len(value.bits), 'bit')} can be taken only as angle[{len(value.bits)}]")
            return QasmAngle.with_bits(value)
        case ast.AngleType():
            return QasmAngle.of(value, size)
        case ast.ArrayReferenceType():
            raise InputError("an array as a subroutine's argument cannot be imported")
    raise InputError(f"the type `{type(kind).__name__.removesuffix('Type').lower()}` cannot be imported here")


def _as_bits(value: QasmValue, size: int) -> BitVector:
    """Converts to bits. Bits and angles must have this size; an integer with a width must fit, and any other is cut."""
    given = bit_vector(value)
    fits = len(given.bits) == size if given.kind == "bit" else not any(given.bits[size:])
    if isinstance(value, BitVector | QasmAngle) and not fits:
        raise InputError(f"{count(len(given.bits), 'bit')} cannot be taken as {size}")
    return BitVector(given.resized(size))


def _as_integer(value: QasmValue, size: int | None, kind: VectorKind) -> BitVector | int:
    """Converts to an integer: drops a fractional part, and then the bits beyond the width."""
    if isinstance(value, QasmAngle):
        raise InputError("an `angle` cannot be cast to an integer; cast it to `bit[n]` first")
    given = value if isinstance(value, BitVector) else bit_vector(int(number(value)))
    if not size and len(given.bits) > MACHINE_WIDTH:
        raise InputError(f"an `{kind}` without a width has {MACHINE_WIDTH} bits, too few for {len(given.bits)}")
    result = BitVector(given.resized(size or MACHINE_WIDTH), kind)
    constant = None if size or kind == "uint" else result.constant()
    return result if constant is None else constant
