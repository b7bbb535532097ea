"""Calls of gates: definitions, modifiers and broadcasts."""

from collections.abc import Iterator, Mapping, Sequence

from openqasm3 import ast
from sympy import Expr

from ....errors import InputError
from ....language.wording import count, quote, suggest
from .expressions import Evaluator, Variable
from .library import KnownGate
from .powers import power
from .tape import Tape
from .unitaries import Factor, Unitary, controlled, inverse
from .values import QasmValue, Qubits, real
from .vendors import OPAQUE, home_of

_DISPUTED_PHASE = (
    "Tools differ on the global phase of U, u2 and u3, which a control or a power makes visible. They are read as in "
    "Qiskit, with cos(θ/2) as the first entry; the OpenQASM 3 standard has another phase. cu is the same in both."
)

Call = ast.QuantumGate | ast.QuantumPhase


class Gates:
    """Expands calls of gates into the factors of their unitaries.

    They are yielded one by one, so that the tape's limit stops a huge expansion early. Only a modifier collects them.
    """

    def __init__(self, evaluator: Evaluator, tape: Tape, library: Mapping[str, KnownGate]) -> None:
        self._evaluator, self._tape, self._library = evaluator, tape, library
        self._defined: dict[str, ast.QuantumGateDefinition] = {}  # these come before the library
        self.opaque: set[str] = set()  # the names that are so declared
        self._disputed = 0  # the calls of U, u2 and u3 so far

    def define(self, node: ast.QuantumGateDefinition) -> None:
        name = node.name.name
        if name in self._defined:
            raise InputError(f"the gate {quote(name)} is defined twice")
        if len({part.name for part in (*node.arguments, *node.qubits)}) < len(node.arguments) + len(node.qubits):
            raise InputError(f"the gate {quote(name)} has two parameters of one name")
        self._defined[name] = node

    def expand(self, call: Call) -> Iterator[Factor]:
        """The factors of a call. A register as an operand repeats the gate for each of its qubits."""
        operands = [self._evaluator.qubits(operand) for operand in call.qubits]
        sizes = {len(operand.names) for operand in operands if not operand.single}
        if len(sizes) > 1:
            raise InputError(f"registers of different sizes ({', '.join(map(str, sorted(sizes)))}) meet in one gate")
        for place in range(max(sizes, default=1)):
            qubits = [operand.names[0 if operand.single else place] for operand in operands]
            if len(set(qubits)) < len(qubits):
                raise InputError("a gate is given the same qubit twice")
            yield from self._modified(call, call.modifiers, qubits) if call.modifiers else self._plain(call, qubits)

    def _modified(self, call: Call, modifiers: Sequence[ast.QuantumGateModifier], qubits: list[str]) -> Unitary:
        """The gate's unitary under these modifiers, the outermost first."""
        if not modifiers:
            return list(self._plain(call, qubits))
        kind, argument, disputed = modifiers[0].modifier.name, modifiers[0].argument, self._disputed
        if kind == "inv":
            return inverse(self._modified(call, modifiers[1:], qubits))
        if kind == "pow" and argument:
            exponent = self._evaluator.exponent(argument)
            unitary = power(self._modified(call, modifiers[1:], qubits), exponent, self._tape)
            if exponent.is_Integer:
                return unitary
        else:
            controls = self._evaluator.integer(argument, default=1)
            if not 1 <= controls <= len(qubits):
                raise InputError(f"{kind} asks for {count(controls, 'control')} of {count(len(qubits), 'qubit')}")
            inner = self._modified(call, modifiers[1:], qubits[controls:])
            unitary = controlled(inner, qubits[:controls], negated=kind == "negctrl")
        if self._disputed > disputed:
            self._tape.warn(_DISPUTED_PHASE)
        return unitary

    def _plain(self, call: Call, qubits: list[str]) -> Iterator[Factor]:
        """The factors of the gate without its modifiers."""
        self._tape.spend()
        if isinstance(call, ast.QuantumPhase):
            name, arguments = "gphase", [call.argument]
        else:
            name, arguments = call.name.name, call.arguments
        angles = [real(self._evaluator.value(argument)) for argument in arguments]
        if definition := self._defined.get(name):
            _check_call(name, (len(definition.arguments), len(definition.qubits)), angles, qubits)
            yield from self._defined_gate(definition, [*angles, *(Qubits((qubit,), single=True) for qubit in qubits)])
        elif name == "reset":  # only in version 2, which has no modifiers
            _check_call(name, (0, 1), angles, qubits)
            self._tape.add("R", *qubits)
        else:
            gate = self._known(name)
            qubits = [] if name == "gphase" else qubits  # it may name some, to no effect
            _check_call(name, (gate.angles, gate.qubits), angles, qubits)
            self._disputed += name in ("U", "u2", "u3")
            yield from gate.unitary(*angles, *qubits)

    def _known(self, name: str) -> KnownGate:
        """The gate of a name that the program does not define."""
        if gate := (OPAQUE if name in self.opaque else self._library).get(name):
            return gate
        if name in self.opaque:
            raise InputError(f"{quote(name)} is `opaque`, which does not say what the gate does; define it with `gate`")
        hint = home_of(name) or suggest(name, [*self._defined, *self._library])
        raise InputError(f"the gate {quote(name)} is not defined{hint}")

    def _defined_gate(self, node: ast.QuantumGateDefinition, arguments: Sequence[QasmValue]) -> Iterator[Factor]:
        """The factors of a gate that the program defines."""
        names = [parameter.name for parameter in (*node.arguments, *node.qubits)]
        with self._evaluator.inside(dict(zip(names, map(Variable, arguments), strict=True)), definition=True):
            yield from self._body(node.body)

    def _body(self, statements: Sequence[ast.Statement]) -> Iterator[Factor]:
        """The factors of the statements in a gate's definition."""
        for statement in statements:
            if isinstance(statement, Call):
                if any(isinstance(each, ast.Identifier) and each.name.startswith("$") for each in statement.qubits):
                    raise InputError("a `gate` can act only on its own arguments, not on a physical qubit")
                yield from self.expand(statement)
            elif isinstance(statement, ast.ForInLoop):
                for variables in self._evaluator.iterations(statement):
                    with self._evaluator.inside(variables):
                        yield from self._body(statement.block)
            elif not isinstance(statement, ast.QuantumBarrier):
                raise InputError("a gate's definition can hold only gates, barriers and loops")


def _check_call(name: str, takes: tuple[int, int], angles: Sequence[Expr], qubits: Sequence[str]) -> None:
    """Refuses a call that has other numbers of angles and qubits than the gate `takes`."""
    if (len(angles), len(qubits)) != takes:
        raise InputError(
            f"{quote(name)} takes {count(takes[0], 'angle')} and {count(takes[1], 'qubit')}, "
            f"not {len(angles)} and {len(qubits)}"
        )
