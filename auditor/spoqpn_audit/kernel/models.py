"""The model that the auditor has read, as a `model` of Semantics.v. This translation is trusted.

Places, qubits and transitions are numbered as declared. The variables are the bits, and then the counters.
"""

from fractions import Fraction

from ..core.bitsets import ones
from ..core.input.conditions import Condition
from ..core.input.expressions import Expression
from ..core.input.gates import LETTERS, MAIN_NAME, spell
from ..core.input.instructions import Operation, Program
from ..core.input.model import Model
from ..core.input.transitions import Case, Transition
from ..core.numbers import HALF
from .values import Value, rational, record

LETTER = {digit: [f"{letter}_"] for letter, digit in LETTERS.items()}
# All but the last qubit of these gates are controls.
GATES: dict[str, Value] = {"H": ["GateH"], "S": ["GateS"], "T": ["GateT"], "CH": ["GateH"]}
GATES |= {name: ["GatePauli", [f"{name[-1]}_"]] for name in ("I", "X", "Y", "Z", "CX", "CCX", "CCZ")}
FROM_ZERO = {LETTERS["Z"]: "", LETTERS["X"]: "H", LETTERS["Y"]: "HS"}  # the gates that prepare each basis's first state
CONNECTIVES = {"and": "And", "or": "Or", "xor": "Xor"}
LINEAR = {"+": "Plus", "-": "Minus", "min": "Min", "max": "Max", "%": "Mod"}  # these commute with scaling


def binary(operation: str, left: Value, right: Value) -> Value:
    """An `operation` on two expressions."""
    return ["Binary", [operation], left, right]


def chained(operation: str, parts: list[Value], empty: int = 0) -> Value:
    """An associative operation on any number of parts."""
    if len(parts) < 2:
        return parts[0] if parts else ["Number", empty]
    half = len(parts) // 2
    return binary(operation, chained(operation, parts[:half]), chained(operation, parts[half:]))


def times(expression: Value, factor: int) -> Value:
    """An expression times a number."""
    return expression if factor == 1 else binary("Times", expression, ["Number", factor])


def gate(name: str, qubits: list[int]) -> Value:
    """The action of one of GATES."""
    return ["Gate", qubits[:-1], GATES[name], qubits[-1]]


class Translation:
    """Translates a model, and conditions and programs that use its names."""

    def __init__(self, model: Model) -> None:
        self.source, positions = model, model.names.positions
        self.qubits = {number: i for i, number in enumerate(model.declared_qubits)}
        # These three are by the reader's positions.
        self.variables = {at: i for i, at in enumerate([*positions["bit"].values(), *positions["counter"].values()])}
        self.places = {at: i for i, at in enumerate(positions["place"].values())}
        self.fired = {bit.bit_length() - 1: sorted(ones(transitions)) for transitions, bit in model.names.facts.items()}

    def places_in(self, mask: int) -> list[int]:
        """The numbers of the places in a set of names."""
        return sorted(self.places[at] for at in ones(mask))

    def atom(self, at: int, *, facts: bool) -> Value:
        """The name at a position. Only an expression of `facts` can have more than variables."""
        if not facts:
            return ["Atom", self.variables[at]]
        if at in self.variables:
            return ["Atom", ["Value", self.variables[at]]]
        return ["Atom", ["Marked", self.places[at]] if at in self.places else ["Fired", self.fired[at]]]

    def fraction(self, e: Expression, *, facts: bool) -> tuple[Value, int]:
        """An expression in integers, and the positive number to divide it by."""
        if e.counter:
            return self.atom(e.counter.shift, facts=facts), 1
        if e.operator == "count":
            return chained("Plus", [self.fraction(bit, facts=facts)[0] for bit in e.parts]), 1
        if not e.reads:
            constant = Fraction(e.value(0) or 0)  # to divide by 0 fails the obligation `range` wherever it happens
            return ["Number", constant.numerator], constant.denominator
        (left, m), (right, n) = (self.fraction(part, facts=facts) for part in e.parts)
        if e.operator == "*":
            return binary("Times", left, right), m * n
        left, right = times(left, n), times(right, m)
        return (
            (binary("Div", left, right), 1) if e.operator == "//" else (binary(LINEAR[e.operator], left, right), m * n)
        )

    def condition(self, c: Condition, *, facts: bool = False) -> Value:
        """An `expression fact` if `facts` is set, and else an `expression variable`."""
        if c.operator == "is" and c.reads == self.source.names.places and facts and c.reads:
            return ["Atom", ["Marking", self.places_in(c.pattern)]]
        if c.operator == "is":
            atoms = {at: self.atom(at, facts=facts) for at in sorted(ones(c.reads))}
            return chained("And", [a if c.pattern >> at & 1 else ["Not", a] for at, a in atoms.items()], empty=1)
        if c.sides:
            (left, m), (right, n) = (self.fraction(side, facts=facts) for side in c.sides)
            left, right = times(left, n), times(right, m)
            less, more, equal = binary("Less", left, right), binary("Less", right, left), binary("Equal", left, right)
            negations = {">=": ["Not", less], "<=": ["Not", more], "!=": ["Not", equal]}
            return {"<": less, ">": more, "==": equal, **negations}[c.operator]
        parts = [self.condition(part, facts=facts) for part in c.parts]
        return ["Not", *parts] if c.operator == "not" else chained(CONNECTIVES[c.operator], parts)

    def clifford(self, name: str, qubits: list[int]) -> list[Value]:
        """The actions of one of Stim's gates. The identity too must name its qubits."""
        if MAIN_NAME[name] in GATES:
            return [gate(MAIN_NAME[name], qubits)]
        word = [gate(letter, [q, r] if letter == "CX" else [q]) for letter, q, r in spell(name, qubits)]
        return word or [gate("I", [q]) for q in qubits]

    def beyond_clifford(self, written: tuple[Value, ...], qubits: list[int]) -> list[Value]:
        """The actions of an instruction that the extension `paulis` has read."""
        match written:
            case ("AMPLITUDE_DAMP", gamma):
                return [["Damp", rational(gamma), *qubits]]
            case ("R_PAULI", letters, cos, sin):
                axis = [[q, [f"{letter}_"]] for q, letter in zip(qubits, letters, strict=True) if letter != "I"]
                return [["Rotate", rational(cos), rational(sin), axis]]
            case ("CSWAP", _):
                _, a, b = qubits
                return [gate("CX", [b, a]), gate("CCX", qubits), gate("CX", [b, a])]
        name, definition = written
        if name in GATES:
            return [gate(name, qubits)]
        # The kernel knows no such gate, and gets the rotations by ±pi/4 that define it.
        rotations = (("R_PAULI", each[1:], HALF, HALF if each[0] == "+" else -HALF) for each in definition.split())
        return [action for rotation in rotations for action in self.beyond_clifford(rotation, qubits)]

    def actions(self, o: Operation) -> list[Value]:
        """The actions of one operation."""
        numbers = [mask.bit_length() // 2 - 1 for mask in o.targets]
        qubits = [self.qubits[k] for k in numbers]
        paulis = [[[self.qubits[k], LETTER[p >> 2 * k & 3]] for k in numbers if p >> 2 * k & 3] for p in o.paulis]
        result = self.variables[min(ones(o.bit))] if o.bit else None
        match o.kind:
            case "gates" if o.circuit:
                return [a for name, ks in o.circuit.gates for a in self.clifford(name, [self.qubits[k] for k in ks])]
            case "measure":
                return [["Measure", *paulis, result]]
            case "reset":
                return [["Reset", *qubits], *(gate(name, qubits) for name in FROM_ZERO[o.paulis[0] >> 2 * numbers[0]])]
            case "noise":
                return [["Noise", [[rational(p), error] for p, error in zip(o.chances, paulis, strict=True)][1:]]]
            case "mix":
                return [["Mix", rational(o.chances[1]), qubits]]
            case "coin":
                return [["Coin", rational(o.chances[1]), result]]
            case "set":
                return [["Assign", self.condition(o.value), result]]
            case "assign":
                above, below = self.fraction(o.expression, facts=False)
                return [["Assign", above if below == 1 else binary("Div", above, ["Number", below]), result]]
        return self.beyond_clifford(o.written, qubits)

    def program(self, program: Program) -> Value:
        """A `program`. The reader has put each instruction's condition on its first operation."""
        instructions: list[Value] = []
        for operation in program.operations:
            if operation.condition is not None:
                instructions.append([self.condition(operation.condition), []])
            instructions[-1][1] += self.actions(operation)
        return instructions

    def case(self, case: Case) -> Value:
        """One case of a label."""
        pieces: list[Value] = [["Text", text] for text in case.pieces[:1]]
        for slot, text in zip(case.slots, case.pieces[1:], strict=True):
            pieces += [["Decimal", self.variables[slot.shift]], ["Text", text]]
        return [self.condition(case.condition), [piece for piece in pieces if piece != ["Text", ""]]]

    def transition(self, t: Transition) -> Value:
        """A `transition`."""
        fields = {
            "from": [self.places[at] for at in t.inputs],
            "to": [self.places[at] for at in t.outputs],
            "guard": self.condition(t.guard),
            "effect": self.program(t.program),
            "cases": [self.case(case) for case in t.cases],
            "prior": rational(t.weight),
        }
        return record("transition", fields)

    def model(self) -> Value:
        """The whole `model`."""
        model, names = self.source, self.source.names
        bits = {k: self.variables[bit.bit_length() - 1] for bit, k in model.attacker_bits.items()}
        fields = {
            "places": len(self.places),
            "qubits": len(self.qubits),
            "marked": self.places_in(model.marked),
            "initial": [0] * len(names.positions["bit"]) + [counter.lower for counter in names.counters.values()],
            "prepare": self.program(model.prepare.program),
            "transitions": [self.transition(t) for t in model.transitions.values()],
            "attacker": [["Bit", bits[k]] if k in bits else ["Qubit", self.qubits[k]] for k in range(model.width)],
            "secret": self.condition(model.secret, facts=True),
        }
        return record("model", fields)
