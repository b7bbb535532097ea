"""OpenQASM's operators. As the standard says, integers follow C99, and angles wrap like unsigned integers."""

import operator
from collections.abc import Callable
from typing import Any

from sympy import floor

from ....errors import InputError
from .logic import Bit, BitVector, VectorKind, all_of, any_of, equal, less, negation, parity
from .values import (
    MACHINE_WIDTH,
    MAX_BITS,
    QasmAngle,
    QasmValue,
    bit_vector,
    bounded,
    integer,
    number,
    real,
    sign,
    truth,
)

_C_INT = 32  # bits; a narrower integer is promoted before any arithmetic

_RING: dict[str, Callable[[Any, Any], Any]] = {"+": operator.add, "-": operator.sub, "*": operator.mul}
_BITWISE = {"&": (operator.and_, all_of), "|": (operator.or_, any_of), "^": (operator.xor, parity)}
_COMPARISONS = {
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    ">": operator.gt,
    "<=": operator.le,
    ">=": operator.ge,
}

_WRAPS = (
    "An unsigned integer wraps around, as in C: 0 - 1 is its largest value. "
    f"A `uint` without a width has {MACHINE_WIDTH} bits here."
)
_TRUNCATES = "OpenQASM 3 drops the remainder when it divides integers, so 1/2 is 0. For a half, write 1.0/2."
_PATTERN = (
    "A signed integer of results is compared with a number that it cannot hold, as in int[2](c) == 3. Here that asks "
    "for the number's bits, as the standard's examples mean it; by its text it is never true. Write `uint`."
)
_TIE = "Two real numbers are compared that are equal, or nearly so. That is decided exactly; floats may differ."


class Operators:
    """Applies operators, and calls `warn` where the result may not be what the program's author meant."""

    def __init__(self, version: int, warn: Callable[[str], None]) -> None:
        self._has_integers = version == 3  # in version 2 every number is real
        self._warn = warn

    def unary(self, symbol: str, value: QasmValue) -> QasmValue:
        """Applies `!`, `-` or `~`."""
        if symbol == "!":
            return BitVector((negation(truth(value)),))
        if symbol == "-":
            return self.binary("-", 0, value) if isinstance(value, BitVector | QasmAngle) else -number(value)
        if not isinstance(value, BitVector | QasmAngle):
            return ~integer(value)
        return _like(value, tuple(map(negation, bit_vector(value).bits)))

    def binary(self, symbol: str, a: QasmValue, b: QasmValue) -> QasmValue:
        """Applies any operator but && and ||, which do not always evaluate their right side."""
        if symbol in _COMPARISONS:
            return BitVector((self._compare(symbol, a, b),))
        if symbol in _BITWISE:
            return _bitwise(symbol, a, b)
        if symbol in ("<<", ">>"):
            return _shift(a, integer(b), left=symbol == "<<")
        if self._has_integers and _is_integer(a) and _is_integer(b):
            return self._on_integers(symbol, a, b)
        result = _on_angles(symbol, a, b) if isinstance(a, QasmAngle) or isinstance(b, QasmAngle) else None
        return bounded(_arithmetic(symbol, number(a), number(b))) if result is None else result

    def _on_integers(self, symbol: str, a: QasmValue, b: QasmValue) -> QasmValue:
        """Applies an arithmetic operator in the operands' common type."""
        common = _common_type(a, a if symbol == "**" else b)
        if symbol in ("/", "%"):
            a, b = self._converted(a, b)
        exact = bounded(_arithmetic(symbol, number(a), number(b)))
        if symbol == "/":
            if not exact.is_Integer:
                self._warn(_TRUNCATES)
            exact = int(exact)
        if not common or not isinstance(exact, int):  # a negative power is a real number
            return exact
        result = BitVector.of(exact, *common)
        if result.constant() != exact:
            if result.signed:
                raise InputError(f"an int[{len(result.bits)}] overflows, which the standard leaves undefined")
            self._warn(_WRAPS)
        return result

    def _converted(self, a: QasmValue, b: QasmValue) -> tuple[QasmValue, QasmValue]:
        """Two integers in their common type. That changes only a negative one, beside a wide unsigned one."""
        common = _common_type(a, b)
        if not common or common[1] == "int":
            return a, b
        if any(each.signed and each.bits[-1] for each in map(bit_vector, (a, b))):
            self._warn(_WRAPS)
        return BitVector(bit_vector(a).resized(common[0]), "uint"), BitVector(bit_vector(b).resized(common[0]), "uint")

    def _compare(self, symbol: str, a: QasmValue, b: QasmValue) -> Bit:
        """Whether the comparison holds, or the condition under which it does."""
        if _is_integer(a) and _is_integer(b):
            a, b = self._converted(a, b)
        if any(isinstance(each, BitVector) and each.constant() is None for each in (a, b)):
            return self._compare_results(symbol, a, b)
        holds: bool = _COMPARISONS[symbol](sign(gap := number(a) - number(b)), 0)
        if isinstance(a, QasmAngle) != isinstance(b, QasmAngle):
            width = a.width if isinstance(a, QasmAngle) else b.width
            if holds != self._compare(symbol, QasmAngle.of(a, width), QasmAngle.of(b, width)):
                raise InputError("an `angle` is compared with a number that must be wrapped or rounded; cast it first")
        elif not isinstance(gap, int) and not isinstance(a, QasmAngle) and abs(gap) <= abs(number(a)) * 1e-14:
            self._warn(_TIE)
        return holds

    def _compare_results(self, symbol: str, a: QasmValue, b: QasmValue) -> Bit:
        """The condition on the model's bits under which the comparison holds."""
        x, y = (each if isinstance(each, BitVector) else bit_vector(integer(each)) for each in (a, b))
        if symbol not in ("==", "!="):
            below = less(x, y) if symbol in ("<", ">=") else less(y, x)
            return below if symbol in ("<", ">") else negation(below)
        if len(x.bits) == len(y.bits) and x.signed != y.signed and isinstance(b if x.signed else a, int):
            self._warn(_PATTERN)
            x, y = BitVector(x.bits), BitVector(y.bits)
        return equal(x, y) if symbol == "==" else negation(equal(x, y))


def _is_integer(value: QasmValue) -> bool:
    return isinstance(value, int | BitVector)


def _common_type(a: QasmValue, b: QasmValue) -> tuple[int, VectorKind] | None:
    """The width and kind that C's usual arithmetic conversions give two integers; None for a plain `int`."""
    types: list[tuple[int, VectorKind]] = [
        (len(each.bits), "int" if each.signed else "uint")
        for each in (a, b)
        if isinstance(each, BitVector) and len(each.bits) >= _C_INT
    ]
    if not types:
        return None
    for each in (a, b):
        if isinstance(each, int) and not -(2 ** (_C_INT - 1)) <= each < 2 ** (_C_INT - 1):
            types.append((max(MACHINE_WIDTH, each.bit_length() + 1), "int"))
    return max(types)  # the wider; at one width, the unsigned


def _arithmetic(symbol: str, a: Any, b: Any) -> Any:
    """Applies an operator to exact numbers. A quotient is a real number."""
    if symbol in _RING:
        return _RING[symbol](a, b)
    if symbol == "**":
        if abs(b) > MAX_BITS:
            raise InputError(f"an exponent is above {MAX_BITS:,}")
        return a**b if isinstance(a, int) and isinstance(b, int) and b >= 0 else real(a) ** b
    if b == 0:
        raise InputError("division by zero")
    quotient = real(a) / b
    return quotient if symbol == "/" else a - b * int(quotient)  # as in C, the remainder has the dividend's sign


def _on_angles(symbol: str, a: QasmValue, b: QasmValue) -> QasmValue | None:
    """The standard's arithmetic on angles. None for what it does not define, where an angle is its radians."""
    widths = [each.width for each in (a, b) if isinstance(each, QasmAngle)]
    width = max(filter(None, widths)) if all(widths) else None
    if symbol in ("+", "-"):
        return QasmAngle.nearest(_RING[symbol](QasmAngle.of(a, width).turns, QasmAngle.of(b, width).turns), width)
    if symbol == "*" and (_is_integer(a) or _is_integer(b)):
        return QasmAngle.nearest(a.turns * number(b) if isinstance(a, QasmAngle) else b.turns * number(a), width)
    if symbol == "/" and len(widths) == 2:
        return BitVector.of(int(_arithmetic("/", a.turns, b.turns)), width or MACHINE_WIDTH, "uint")
    if symbol == "/" and _is_integer(b):
        if number(b) < 0:
            raise InputError("an `angle` is divided by a negative integer, which the standard leaves undefined")
        turns = _arithmetic("/", a.turns, number(b))
        return QasmAngle(floor(turns * 2**width) / 2**width if width else bounded(turns), width)
    return None


def _bitwise(symbol: str, a: QasmValue, b: QasmValue) -> QasmValue:
    """Applies &, | or ^."""
    on_integers, on_bits = _BITWISE[symbol]
    if not any(isinstance(each, BitVector | QasmAngle) for each in (a, b)):
        return on_integers(integer(a), integer(b))
    x, y = bit_vector(a), bit_vector(b)
    on_angles = isinstance(a, QasmAngle) or isinstance(b, QasmAngle)
    if on_angles and not (type(a) is type(b) and a.width == b.width):
        raise InputError(f"`{symbol}` takes an `angle` only with another of the same width")
    # Narrow operands keep their width, so that `~` and `<<` act on the register that the program sees.
    signed = x.signed or y.signed
    narrow = max(len(each.bits) + (signed and not each.signed) for each in (x, y))
    width, kind = _common_type(a, b) or (narrow, "int" if signed else "uint")
    bits = tuple(map(on_bits, zip(x.resized(width), y.resized(width), strict=True)))
    return _like(a, bits) if on_angles else BitVector(bits, "bit" if not signed and "bit" in (x.kind, y.kind) else kind)


def _shift(value: QasmValue, places: int, *, left: bool) -> QasmValue:
    """Shifts a value. Bits that pass its width are lost."""
    if not 0 <= places <= MAX_BITS:
        raise InputError(f"a shift must be by 0 to {MAX_BITS:,} places")
    if not isinstance(value, BitVector | QasmAngle):
        return bounded(integer(value) << places if left else integer(value) >> places)
    given = bit_vector(value)
    width = len(given.bits)
    return _like(value, ((False,) * places + given.bits)[:width] if left else given.resized(width + places)[places:])


def _like(value: BitVector | QasmAngle, bits: tuple[Bit, ...]) -> BitVector | QasmAngle:
    """Other bits in the type of this value."""
    return QasmAngle.with_bits(BitVector(bits)) if isinstance(value, QasmAngle) else value._replace(bits=bits)
