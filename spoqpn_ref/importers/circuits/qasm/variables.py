"""Declarations and assignments. Bits are stored in the model; numbers are followed here, while the program is run."""

from openqasm3 import ast

from ....errors import InputError, LimitError
from ....language.wording import count, quote
from ....limits import MAX_QUBITS
from .expressions import Evaluator, Variable
from .logic import BitVector
from .tape import Tape
from .values import QasmValue, Qubits


class Variables:
    """Declares and assigns in the evaluator's scope, and gives each qubit and bit its name in the model."""

    def __init__(self, evaluator: Evaluator, tape: Tape) -> None:
        self._evaluator, self._tape = evaluator, tape
        self.qubits: list[str] = []
        self.registers: dict[str, list[str]] = {}  # the global ones and their elements, in the model's names
        self.declared: list[str] = []  # each global register, as its range

    def declare_qubits(self, name: str, size: int | None) -> None:
        self._evaluator.declare(name, Variable(self._new_qubits(name, size)))

    def physical_qubit(self, name: str) -> Qubits:
        """The qubit of a name such as `$3`, which needs no declaration."""
        return Qubits(tuple(self.registers[name]), True) if name in self.registers else self._new_qubits(name, None)

    def declare(self, name: str, kind: ast.ClassicalType, value: QasmValue | None) -> None:
        """Declares a classical variable. Without a value, it is 0."""
        evaluator = self._evaluator
        if isinstance(kind, ast.BitType | ast.BoolType):
            bits = self._allocate("bit", name, evaluator.size(getattr(kind, "size", None)))
            if value is not None:
                self._tape.assign(bits, evaluator.cast(kind, value).bits)
            evaluator.declare(name, Variable(BitVector(bits), kind, stored=True))
        else:
            evaluator.declare(name, Variable(self._kept(name, kind, value), kind, depth=self._tape.depth))

    def declare_constant(self, name: str, kind: ast.ClassicalType, value: QasmValue) -> None:
        if isinstance(value, BitVector) and value.constant() is None:
            raise InputError(f"the constant {quote(name)} depends on bits")
        self._evaluator.declare(name, Variable(self._evaluator.cast(kind, value)))

    def alias(self, name: str, target: ast.Expression) -> None:
        """Runs a `let`."""
        if not isinstance(qubits := self._evaluator.value(target), Qubits):
            raise InputError("`let` can be imported only for qubits")
        self._evaluator.declare(name, Variable(qubits))

    def bind(self, parameter: ast.ClassicalArgument | ast.QuantumArgument, value: QasmValue) -> None:
        """Gives a subroutine's parameter its value. Qubits are passed by reference, and all else by value."""
        name = parameter.name.name
        if isinstance(parameter, ast.ClassicalArgument):
            self.declare(name, parameter.type, value)
            return
        size = self._evaluator.size(parameter.size)
        if not isinstance(value, Qubits) or len(value.names) != (size or 1):
            raise InputError(f"the argument {quote(name)} must be {count(size or 1, 'qubit')}")
        self._evaluator.declare(name, Variable(Qubits(value.names, size is None)))

    def storage(self, target: ast.Identifier | ast.IndexedIdentifier) -> list[str]:
        """The model's bits that a measurement or an assignment writes."""
        name = _name(target)
        if not self._evaluator.variable(name).stored:
            raise InputError(f"only a variable of type `bit` or `bool` can hold a result; {quote(name)} is not one")
        return list(self._evaluator.value(target).bits)

    def assign(self, target: ast.Identifier | ast.IndexedIdentifier, operator: str, value: QasmValue) -> None:
        """Assigns a value, or with an `operator` combines it with the old one."""
        evaluator, name = self._evaluator, _name(target)
        variable = evaluator.variable(name)
        if operator:
            value = evaluator.operators.binary(operator, evaluator.value(target), value)
        if variable.type is None:
            raise InputError(f"{quote(name)} is a constant or a qubit, and cannot be assigned to")
        if variable.stored:
            bits = self.storage(target)
            kind = variable.type if isinstance(target, ast.Identifier) else ast.BitType(ast.IntegerLiteral(len(bits)))
            self._tape.assign(bits, evaluator.cast(kind, value).bits)
        elif isinstance(target, ast.IndexedIdentifier):
            whole = "array" if isinstance(variable.value, list) else "number"
            raise InputError(f"assigning to a part of the {whole} {quote(name)} cannot be imported; assign all of it")
        elif variable.depth != self._tape.depth:
            raise InputError(f"the number {quote(name)} is assigned under a condition on bits; only bits can be")
        else:
            variable.value = self._kept(name, variable.type, value)

    def _kept(self, name: str, kind: ast.ClassicalType, value: QasmValue | None) -> QasmValue:
        """The value that a variable of this type keeps."""
        return self._evaluator.copied(name, self._evaluator.cast(kind, 0 if value is None else value))

    def _new_qubits(self, name: str, size: int | None) -> Qubits:
        if len(self.qubits) + (size or 1) > MAX_QUBITS:
            raise LimitError(f"has more than {MAX_QUBITS:,} qubits")
        names = self._allocate("qubit", name, size)
        self.qubits += names
        return Qubits(names, size is None)

    def _allocate(self, kind: str, name: str, size: int | None) -> tuple[str, ...]:
        """The model's names for a new register. A global one can be given to the attacker."""
        spellings = [name] if size is None else [f"{name}[{index}]" for index in range(size)]
        if kind == "bit" and not self._evaluator.is_global:
            return tuple(map(self._tape.names.fresh, spellings))
        names = [self._tape.names.shared(kind, spelling) for spelling in spellings]
        self.registers |= {spelling: [own] for spelling, own in zip(spellings, names, strict=True)} | {name: names}
        self.declared.append(spellings[0] if len(names) == 1 else f"{name}[0..{len(names) - 1}]")
        return tuple(names)


def _name(target: ast.Identifier | ast.IndexedIdentifier) -> str:
    return target.name if isinstance(target, ast.Identifier) else target.name.name
