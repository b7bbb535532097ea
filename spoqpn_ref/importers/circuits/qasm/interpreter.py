"""Runs a program as far as it is constant: loops are unrolled and calls inlined, and the rest goes on a tape."""

import re
from collections.abc import Sequence
from pathlib import Path

from openqasm3 import ast

from ....errors import InputError, LimitError
from ....language.wording import count, quote, suggest
from .expressions import Evaluator
from .gates import Gates
from .logic import Bit, BitVector, any_of
from .lowering import lower
from .syntax import ParsedFile, find_include, parse_file
from .tape import Guard, Tape
from .values import FUNCTIONS, QasmValue, bounded, real, truth
from .variables import Variables
from .vendors import LIBRARIES, library_for

_REFUSED: dict[type, str] = {
    ast.CalibrationGrammarDeclaration: "`defcalgrammar` announces pulses, which have no meaning here",
    ast.CalibrationDefinition: "`defcal` defines pulses, which have no meaning here",
    ast.CalibrationStatement: "`cal` holds pulses, which have no meaning here",
    ast.WhileLoop: "`while` cannot be imported; use `for`, or write the retry as a loop of transitions in the model",
    ast.ExternDeclaration: "`extern` does not say what the function does; define it with `def`",
    ast.ImaginaryLiteral: "a complex number cannot be imported",
    ast.DurationLiteral: "a duration has no value here",
    ast.DurationOf: "`durationof` has no value here",
    ast.FloatLiteral: "a number is too large",
}
_JUMPS = {ast.BreakStatement: "break", ast.ContinueStatement: "continue", ast.EndStatement: "end"}
_TESTED_ONCE = (
    "In `if(c==...) measure q -> c;` the condition is tested once, before all the measurements. Qiskit tests it again "
    "for each bit. Measure into another register to be sure."
)

_Block = Sequence[ast.Statement | ast.Pragma]


class _Jump(Exception):
    """`break`, `continue`, `return` or `end`, on its way to the statement that it leaves."""

    def __init__(self, kind: str, depth: int, value: QasmValue = None) -> None:
        self.kind, self.value, self._depth = kind, value, depth

    def land(self, depth: int) -> None:
        """Refuses a jump that only some results take: what follows would need a condition of its own."""
        if depth != self._depth:
            raise InputError(f"`{self.kind}` under a condition on bits cannot be imported; use `if` and `else`")


class Interpreter:
    """Runs one circuit's statements, those of its includes among them."""

    def __init__(self, tape: Tape, circuit: ParsedFile) -> None:
        self._tape, self._circuit = tape, circuit
        self._evaluator = Evaluator(tape, circuit.version, self._act)
        included = [node.filename for node in circuit.statements if isinstance(node, ast.Include)]
        self._gates = Gates(self._evaluator, tape, library_for(included, circuit.version))
        self._subroutines: dict[str, tuple[ast.SubroutineDefinition, Path]] = {}
        self._file, self._line = circuit.path, 1  # of the statement at hand
        self._open = [circuit.path.resolve()]  # the files that are being read
        self.included: dict[Path, ParsedFile] = {}
        self.variables = Variables(self._evaluator, tape)

    def run(self) -> None:
        """Runs the circuit. A refusal gets the place of the statement that caused it."""
        try:
            try:
                self._source(self._circuit)
            except _Jump as end:
                end.land(0)
        except (InputError, LimitError) as error:
            raise type(error)(f"{self._file}:{self._line}: {error}") from error

    def _source(self, source: ParsedFile) -> None:
        """Runs the statements of one file."""
        outer, self._file = self._file, source.path
        self._gates.opaque.update(source.opaque)
        self._statements(source.statements)
        self._file = outer

    def _include(self, name: str) -> None:
        """Runs one of the user's own files."""
        path = find_include(name, self._file, self._circuit.path)
        if path in self._open:
            raise InputError(f"include {quote(name)} makes a cycle: that file is being read already")
        if path not in self.included:
            self.included[path] = parse_file(path, self._circuit.version)
        self._open.append(path)
        self._source(self.included[path])
        self._open.pop()

    def _statements(self, statements: _Block) -> None:
        """Runs statements in the current scope, and keeps track of the line for errors."""
        for statement in statements:
            self._line = statement.span.start_line if statement.span else self._line
            self._tape.spend()
            self._statement(statement)

    def _block(self, statements: _Block) -> None:
        """Runs statements in a scope of their own."""
        with self._evaluator.inside({}):
            self._statements(statements)

    def _statement(self, node: ast.Statement | ast.Pragma) -> None:
        """Runs one statement."""
        evaluator, variables = self._evaluator, self.variables
        match node:
            case ast.QuantumGate() | ast.QuantumPhase():
                lower(self._gates.expand(node), self._tape)
            case ast.QuantumMeasurementStatement(measure=ast.QuantumMeasurement() as measurement):
                self._measure(measurement, variables.storage(node.target) if node.target else None)
            case ast.QuantumReset():
                for qubit in evaluator.qubits(node.qubits).names:
                    self._tape.add("R", qubit)
            case ast.QuantumBarrier() | ast.DelayInstruction() | ast.QuantumNop():
                pass
            case ast.ClassicalDeclaration(type=ast.DurationType() | ast.StretchType()):
                pass
            case ast.ConstantDeclaration(type=ast.DurationType()):
                pass
            case ast.Include():
                if node.filename not in LIBRARIES:
                    self._include(node.filename)
            case ast.Pragma() if re.search(r"\b(noise|unitary)\b", node.command):
                raise InputError(f"the pragma {quote(node.command)} acts on qubits, and cannot be imported")
            case ast.Pragma():
                self._tape.warn("Pragmas are left out.")
            case ast.QuantumGateDefinition():
                self._gates.define(node)
            case ast.SubroutineDefinition():
                if node.name.name in self._subroutines:
                    raise InputError(f"the subroutine {quote(node.name.name)} is defined twice")
                self._subroutines[node.name.name] = node, self._file
            case ast.QubitDeclaration():
                variables.declare_qubits(node.qubit.name, evaluator.size(node.size))
            case ast.IODeclaration(io_identifier=ast.IOKeyword.input):
                raise InputError(f"the input {quote(node.identifier.name)} has no value; make it a `const`")
            case ast.IODeclaration():
                variables.declare(node.identifier.name, node.type, None)
            case ast.ClassicalDeclaration():
                value = evaluator.value(node.init_expression) if node.init_expression else None
                variables.declare(node.identifier.name, node.type, value)
            case ast.ConstantDeclaration():
                variables.declare_constant(node.identifier.name, node.type, evaluator.value(node.init_expression))
            case ast.AliasStatement():
                variables.alias(node.target.name, node.value)
            case ast.ClassicalAssignment():
                variables.assign(node.lvalue, node.op.name.removesuffix("="), evaluator.value(node.rvalue))
            case ast.ExpressionStatement():
                evaluator.value(node.expression)
            case _:
                self._control(node)

    def _control(self, node: ast.Statement) -> None:
        """Runs a statement that steers others."""
        evaluator = self._evaluator
        match node:
            case ast.CompoundStatement(statements=body) | ast.Box(body=body):
                self._block(body)
            case ast.BranchingStatement():
                self._choose([(truth(evaluator.value(node.condition)), node.if_block)], node.else_block)
            case ast.SwitchStatement():
                target = evaluator.value(node.target)
                cases = [(self._is_among(target, keys), [body]) for keys, body in node.cases]
                self._choose(cases, [node.default] if node.default else [])
            case ast.ForInLoop():
                self._loop(node)
            case ast.ReturnStatement():
                raise _Jump("return", self._tape.depth, node.expression and evaluator.value(node.expression))
            case _ if type(node) in _JUMPS:
                raise _Jump(_JUMPS[type(node)], self._tape.depth)
            case _:
                raise _refusal(node)

    def _is_among(self, value: QasmValue, keys: Sequence[ast.Expression]) -> Bit:
        """Whether the target of a `switch` equals one of a case's keys, or the condition under which it does."""
        evaluator = self._evaluator
        return any_of(truth(evaluator.operators.binary("==", value, evaluator.value(key))) for key in keys)

    def _choose(self, cases: Sequence[tuple[Bit, _Block]], otherwise: _Block) -> None:
        """Runs the first case that holds. Where that depends on results, each goes on the tape under its condition."""
        possible = [(condition, block) for condition, block in cases if condition is not False]
        if not possible or possible[0][0] is True:
            self._block(possible[0][1] if possible else otherwise)
            return
        (condition, block), *others = possible
        guard = Guard(condition)
        with self._tape.under(guard):
            self._block(block)
        with self._tape.under(guard, holds=False):
            self._choose(others, otherwise)

    def _loop(self, node: ast.ForInLoop) -> None:
        """Unrolls a loop."""
        for variables in self._evaluator.iterations(node):
            try:
                with self._evaluator.inside(variables):
                    self._statements(node.block)
            except _Jump as jump:
                if jump.kind not in ("break", "continue"):
                    raise
                jump.land(self._tape.depth)
                if jump.kind == "break":
                    break

    def _act(self, node: ast.QASMNode) -> QasmValue:
        """The value of an expression that has an effect."""
        match node:
            case ast.Identifier():
                return self.variables.physical_qubit(node.name)
            case ast.QuantumMeasurement():
                return self._measure(node, None)
            case ast.FunctionCall():
                return self._call(node.name.name, [self._evaluator.value(argument) for argument in node.arguments])
        raise _refusal(node)

    def _measure(self, node: ast.QuantumMeasurement, bits: Sequence[str] | None) -> BitVector:
        """Measures into these bits, or else into new ones, and returns them."""
        qubits = self._evaluator.qubits(node.qubit).names
        bits = bits or [self._tape.names.fresh("result") for _ in qubits]
        if len(bits) != len(qubits):
            raise InputError(f"{count(len(qubits), 'qubit')} cannot be measured into {count(len(bits), 'bit')}")
        if self._circuit.version == 2 and any(map(self._tape.tests, bits[:-1])):
            self._tape.warn(_TESTED_ONCE)
        for qubit, bit in zip(qubits, bits, strict=True):
            self._tape.add("M", qubit, bit=bit)
        return BitVector(tuple(bits))

    def _call(self, name: str, arguments: Sequence[QasmValue]) -> QasmValue:
        """The value of a function. The program's own subroutines come before the built-in ones."""
        if name in self._subroutines:
            return self._run_subroutine(*self._subroutines[name], arguments)
        if name == "gphase":  # in version 2, on no qubit
            return None
        if name in FUNCTIONS and len(arguments) == 1:
            return bounded(FUNCTIONS[name](real(*arguments)))
        if name == "mod" and len(arguments) == 2:
            return self._evaluator.operators.binary("%", *arguments)
        if name in (*FUNCTIONS, "mod"):
            raise InputError(f"{quote(name)} takes {count(1 + (name == 'mod'), 'argument')}")
        if name in ("popcount", "rotl", "rotr", "real", "imag"):
            raise InputError(f"the built-in function {quote(name)} cannot be imported")
        raise InputError(f"the function {quote(name)} is not defined{suggest(name, self._subroutines)}")

    def _run_subroutine(
        self, definition: ast.SubroutineDefinition, file: Path, arguments: Sequence[QasmValue]
    ) -> QasmValue:
        """Inlines a call of a subroutine that is defined in `file`, and gives what it returns."""
        if len(arguments) != len(definition.arguments):
            raise InputError(f"{quote(definition.name.name)} takes {count(len(definition.arguments), 'argument')}")
        caller = self._file, self._line
        result = None
        with self._evaluator.inside({}, definition=True):
            for parameter, value in zip(definition.arguments, arguments, strict=True):
                self.variables.bind(parameter, value)
            self._file = file
            try:
                self._statements(definition.body)
            except _Jump as jump:
                if jump.kind != "return":
                    raise
                jump.land(self._tape.depth)
                result = jump.value
            self._file, self._line = caller
            return definition.return_type and self._evaluator.cast(definition.return_type, result)


def _refusal(node: ast.QASMNode) -> InputError:
    """The error for a construct that cannot be imported."""
    words = re.sub(r"(?<=.)(?=[A-Z])", " ", type(node).__name__).lower()
    return InputError(_REFUSED.get(type(node), f"this {words} cannot be imported"))
