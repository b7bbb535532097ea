"""The values of expressions in a scope."""

import math
from collections import ChainMap
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import reduce
from typing import Any

from openqasm3 import ast
from sympy import Expr, Rational

from ....errors import InputError
from ....language.wording import quote, suggest
from . import values
from .logic import BitVector, all_of, any_of
from .operators import Operators
from .tape import Guard, Tape
from .values import MACHINE_WIDTH, QasmAngle, QasmValue, Qubits, bit_vector, bounded, integer, real, truth


@dataclass
class Variable:
    """What a name stands for. Only bits are `stored` in the model; any other value is known during the import."""

    value: QasmValue  # of one that is stored in the model, a BitVector of its bits' names
    type: ast.ClassicalType | None = None  # None if it cannot be assigned to
    stored: bool = False
    depth: int = 0  # of the conditions under which it was declared


class Evaluator:
    """Evaluates expressions in the current scope.

    `act` gives the value of what has an effect: a measurement, a function's call, a physical qubit.
    """

    def __init__(self, tape: Tape, version: int, act: Callable[[ast.QASMNode], QasmValue]) -> None:
        self._constants = {name: Variable(value) for name, value in values.CONSTANTS.items()}
        self.scope = self._globals = ChainMap({}, self._constants)
        self._tape, self._act = tape, act
        self.operators = Operators(version, tape.warn)

    @contextmanager
    def inside(self, variables: dict[str, Variable], *, definition: bool = False) -> Iterator[None]:
        """Opens a scope. A block sees all that is around it, and a definition only the global constants."""
        outer = self.scope
        self.scope = ChainMap(variables, self._constants) if definition else outer.new_child(variables)
        try:
            yield
        finally:
            self.scope = outer

    def declare(self, name: str, variable: Variable) -> None:
        """Adds a name to the innermost scope."""
        if name in self.scope.maps[0]:
            raise InputError(f"{quote(name)} is declared twice")
        self.scope[name] = variable
        if self.is_global and variable.type is None and not isinstance(variable.value, Qubits):
            self._constants[name] = variable

    @property
    def is_global(self) -> bool:
        return self.scope is self._globals

    def variable(self, name: str) -> Variable:
        """Looks a name up in the current scope."""
        if name not in self.scope:
            if name in self._globals:
                raise InputError(f"{quote(name)} is global, and a `def` or `gate` sees only constants; pass it in")
            raise InputError(f"{quote(name)} is not declared{suggest(name, self.scope)}")
        return self.scope[name]

    def value(self, node: ast.QASMNode) -> QasmValue:
        """Evaluates an expression."""
        match node:
            case ast.Identifier(name=name) if not name.startswith("$"):
                return self.variable(name).value
            case ast.IntegerLiteral():
                return bounded(node.value)
            case ast.FloatLiteral() if math.isfinite(node.value):
                return Rational(repr(node.value))  # the decimal that the file wrote, up to 15 digits
            case ast.BooleanLiteral():
                return BitVector((node.value,))
            case ast.BitstringLiteral():
                return BitVector.of(node.value, node.width)
            case ast.ArrayLiteral() | ast.DiscreteSet():
                return [self.value(item) for item in node.values]
            case ast.UnaryExpression():
                return self.operators.unary(node.op.name, self.value(node.expression))
            case ast.BinaryExpression() if node.op.name in ("&&", "||"):
                return self._lazy(node)
            case ast.BinaryExpression():
                return self.operators.binary(node.op.name, self.value(node.lhs), self.value(node.rhs))
            case ast.Cast():
                return self.cast(node.type, self.value(node.argument))
            case ast.IndexExpression():
                return self._select(self.value(node.collection), _parts(node.index))
            case ast.IndexedIdentifier():
                return reduce(self._select, map(_parts, node.indices), self.value(node.name))
            case ast.Concatenation():
                left, right = self.value(node.lhs), self.value(node.rhs)
                if not (isinstance(left, Qubits) and isinstance(right, Qubits)):
                    raise InputError("`++` can be imported only between qubits")
                return Qubits(left.names + right.names)
            case ast.SizeOf(index=None):
                return len(_items(self.value(node.target)))
        return self._act(node)

    def qubits(self, node: ast.QASMNode) -> Qubits:
        """Evaluates an operand of a gate."""
        value = self.value(node)
        if not isinstance(value, Qubits):
            raise InputError("a qubit is expected")
        return value

    def integer(self, node: ast.Expression | None, default: int) -> int:
        """Evaluates an integer that may be left out."""
        return default if node is None else integer(self.value(node))

    def exponent(self, node: ast.Expression) -> Expr:
        """The argument of `pow`. The standard's own library writes a root as pow(1/2), so such a fraction is kept."""
        if isinstance(node, ast.BinaryExpression) and node.op.name == "/":
            top = node.lhs.expression if isinstance(node.lhs, ast.UnaryExpression) else node.lhs
            if isinstance(top, ast.IntegerLiteral) and isinstance(node.rhs, ast.IntegerLiteral):
                fraction = self.operators.binary("/", real(self.value(node.lhs)), self.value(node.rhs))
                if abs(fraction) < 1:
                    return fraction
        return real(self.value(node))

    def size(self, node: ast.Expression | None) -> int | None:
        """Evaluates the size of a register or the width of a type, if there is one."""
        size = None if node is None else integer(self.value(node))
        if size is not None and size < 1:
            raise InputError("a size must be positive")
        self._tape.spend(size or 0)
        return size

    def cast(self, kind: ast.ClassicalType, value: QasmValue) -> QasmValue:
        """Converts a value to a type."""
        if isinstance(kind, ast.ArrayType):
            return self._array(kind.base_type, [self.size(size) for size in kind.dimensions], value)
        return values.cast(kind, self.size(getattr(kind, "size", None)), value, self._tape.warn)

    def _array(self, base: ast.ClassicalType, shape: Sequence[int | None], value: QasmValue) -> QasmValue:
        """Converts nested lists of this shape, element by element."""
        if not shape:
            return self.cast(base, value)
        if not isinstance(value, list) or len(value) != shape[0]:
            raise InputError(f"an array must be given all its values, here a list of {shape[0]}")
        return [self._array(base, shape[1:], item) for item in value]

    def copied(self, name: str, value: QasmValue) -> QasmValue:
        """The value with a copy of each bit that it depends on, so that a later write to that bit leaves it alone."""
        if isinstance(value, list):
            return [self.copied(name, item) for item in value]
        return value._replace(bits=self._tape.copy(name, value.bits)) if isinstance(value, BitVector) else value

    def iterations(self, loop: ast.ForInLoop) -> Iterator[dict[str, Variable]]:
        """The loop's variable, for each iteration."""
        over = loop.set_declaration
        if not isinstance(over, ast.RangeDefinition):
            value = self.copied("each", self.value(over))
            elements = [BitVector((bit,)) for bit in value.bits] if isinstance(value, BitVector) else _items(value)
        elif over.start is None or over.end is None:
            raise InputError("a loop's range needs both ends")
        else:
            elements = self._range(over, 0)
        for element in elements:
            self._tape.spend()
            yield {loop.identifier.name: Variable(self.cast(loop.type, element), loop.type, depth=self._tape.depth)}

    def _lazy(self, node: ast.BinaryExpression) -> BitVector:
        """Evaluates && or ||. The right side may call a subroutine, which runs only if the left does not decide."""
        left, conjunction = truth(self.value(node.lhs)), node.op.name == "&&"
        if left is (not conjunction):
            return BitVector((left,))
        with self._tape.under(Guard(left), conjunction):
            right = truth(self.value(node.rhs))
        return BitVector(((all_of if conjunction else any_of)((left, right)),))

    def _range(self, node: ast.RangeDefinition, length: int) -> range:
        """The numbers of a range, both ends included. In a collection of this length, -1 is the last."""
        step = self.integer(node.step, default=1)
        if not step:
            raise InputError("a range has the step 0")
        start, stop = (0, -1) if step > 0 else (-1, 0)
        ends = self.integer(node.start, default=start), self.integer(node.end, default=stop)
        first, last = (end + length if end < 0 else end for end in ends)
        return range(first, last + (1 if step > 0 else -1), step)

    def _select(self, value: QasmValue, indexes: Sequence[ast.QASMNode]) -> QasmValue:
        """The part of a value that `value[i, j, ...]` names. Each index is for the next dimension."""
        if not indexes:
            return value
        index, *inner = indexes
        items = _items(BitVector.of(value, MACHINE_WIDTH) if isinstance(value, int) else value)
        chosen = self._range(index, len(items)) if isinstance(index, ast.RangeDefinition) else self.value(index)
        single = not isinstance(chosen, range | list)
        picked = [_item(items, integer(place)) for place in ([chosen] if single else chosen)]
        if not picked:
            raise InputError("a slice is empty")
        self._tape.spend(len(picked) * bool(inner))
        if isinstance(value, list):
            parts = [self._select(item, inner) for item in picked]
            return parts[0] if single else parts
        if inner:
            raise InputError("a register has one dimension, and is given several indexes")
        return Qubits(tuple(picked), single) if isinstance(value, Qubits) else BitVector(tuple(picked))


def _parts(index: ast.DiscreteSet | Sequence[ast.QASMNode]) -> Sequence[ast.QASMNode]:
    """The index for each dimension. The parser gives a set without the list around it."""
    return [index] if isinstance(index, ast.DiscreteSet) else index


def _items(value: QasmValue) -> Sequence[Any]:
    """The qubits, bits or elements that an index chooses among."""
    if isinstance(value, Qubits):
        return value.names
    if isinstance(value, BitVector | QasmAngle):
        return bit_vector(value).bits
    if not isinstance(value, list):
        raise InputError("a register or an array is expected")
    return value


def _item(items: Sequence[Any], place: int) -> Any:
    if not -len(items) <= place < len(items):
        raise InputError(f"the index {place} is not among 0 to {len(items) - 1}")
    return items[place]
