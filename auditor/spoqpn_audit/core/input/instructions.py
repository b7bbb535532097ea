"""The text of programs."""

import re
from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any, NamedTuple

from ..bitsets import union
from ..errors import require
from ..numbers import HALF, ONE
from .conditions import TRUE, Condition, parse_condition
from .expressions import Expression, parse_expression
from .gates import GATES, LETTERS, Circuit
from .names import Counter, Names
from .source import exact
from .tokens import TOKEN, Tokens

HEAD = re.compile(r"(?i:(SET))(?![^\s(])|([^\s(,-]*)\s*(?:\(((?:[^()]|\((?:[^()]|\([^()]*\))*+\))*+)\))?")
BASES = {"": "Z", "X": "X", "Y": "Y", "Z": "Z"}
MEASUREMENTS, RESETS = ({kind + suffix: basis for suffix, basis in BASES.items()} for kind in "MR")
# For each outcome of a channel from 1 up, the error on its one or two qubits.
CHANNELS = {
    "X_ERROR": ["X"],
    "Y_ERROR": ["Y"],
    "Z_ERROR": ["Z"],
    "DEPOLARIZE1": ["X", "Y", "Z"],
    "PAULI_CHANNEL_1": ["X", "Y", "Z"],
    "DEPOLARIZE2": [a + b for a in "IXYZ" for b in "IXYZ"][1:],
}
DEFAULTS = {"MIX": [ONE], "COIN": [HALF]}


class Operation(NamedTuple):
    """An instruction's work on one target, or a whole run of gates."""

    kind: str  # "gates", "measure", "reset", "noise", "mix", "coin", "set", "assign", or a kind of an extension
    targets: tuple[int, ...] = ()  # the mask of each qubit, in the order written
    paulis: tuple[int, ...] = ()  # the one measured or prepared; for noise, the error of each outcome
    chances: tuple[Fraction, ...] = ()  # of each outcome of noise, mix and coin
    bit: int = 0  # the bit that it writes, or the digits of the counter
    value: Condition = TRUE
    circuit: Circuit | None = None
    adjoint: Callable[[int], dict[int, Any]] | None = None  # of a kind that an extension adds
    condition: Condition | None = None  # on an instruction's first operation; the others go with it
    counter: Counter | None = None  # that an "assign" writes
    expression: Expression = Expression("number")  # and its new value
    written: tuple[Any, ...] = ()  # for a kind that an extension adds, its name, and its arguments or definition

    @property
    def qubits(self) -> int:
        """The set of the qubits that it acts on."""
        return self.circuit.qubits if self.circuit else sum(self.targets)


# Readers for further instructions, by name. Each gets the name, the arguments, the targets, the names and the place.
Readers = Mapping[str, Callable[[str, str, list[str], Names, str], list[Operation]]]


class Program(NamedTuple):
    """Operations in order, with the sets of the qubits that they use and of the bits that they read and write."""

    operations: list[Operation]
    qubits: int
    reads: int
    writes: int

    @property
    def changes(self) -> int:
        """The qubits and bits that it may change."""
        return self.qubits | self.writes


def pauli_on(letters: str, qubits: tuple[int, ...]) -> int:
    """The Pauli string with these letters on these qubits, each given as its mask."""
    return sum(qubit // 3 * LETTERS[letter] for letter, qubit in zip(letters, qubits, strict=True))


def parse_chances(name: str, arguments: str, where: str) -> tuple[Fraction, ...]:
    """The probability of each outcome, from an instruction's arguments."""
    given = [exact(argument) for argument in arguments.split(",")] if arguments.strip() else DEFAULTS.get(name, [])
    wanted = 3 if name == "PAULI_CHANNEL_1" else int(name in CHANNELS or name in DEFAULTS)
    require(len(given) == wanted, "model", where, f"this instruction takes {wanted} arguments")
    chances = [p for p in given if p is not None and p >= 0]
    require(len(chances) == len(given) and sum(chances) <= 1, "model", where, "the arguments are not probabilities")
    if name in ("DEPOLARIZE1", "DEPOLARIZE2"):
        chances = [chances[0] / len(CHANNELS[name])] * len(CHANNELS[name])
    return (ONE - sum(chances), *chances) if chances else ()


def parse_operations(
    name: str, chances: tuple[Fraction, ...], targets: list[str], names: Names, where: str
) -> list[Operation]:
    """The operations of an instruction on qubits: one for each group of its targets."""
    letters = targets.pop(0).upper() if name == "MPP" and targets else MEASUREMENTS.get(name) or RESETS.get(name, "")
    known = name in GATES or name in CHANNELS or name == "MIX" or (letters and set(letters) <= set("XYZ"))
    require(known, "model", where, "the instruction or its Pauli letters are unknown")
    require(targets, "model", where, "the instruction has no target")
    qubits = [names.find("qubit", target, where) for target in targets]
    size = GATES[name][0] if name in GATES else len(CHANNELS[name][0] if name in CHANNELS else letters or qubits)
    groups = [qubits] if name in ("MPP", "MIX") else [qubits[i : i + size] for i in range(0, len(qubits), size)]
    operations = []
    for group in map(tuple, groups):
        require(len(set(group)) == len(group) == size, "model", where, f"expected {size} different qubits")
        if name in GATES:
            operations.append(Operation("gates", circuit=Circuit([(name, [q.bit_length() // 2 - 1 for q in group])])))
        elif name in CHANNELS:
            operations.append(Operation("noise", group, (0, *(pauli_on(e, group) for e in CHANNELS[name])), chances))
        elif name == "MIX":
            operations.append(Operation("mix", group, chances=chances))
        else:
            operations.append(Operation("reset" if name in RESETS else "measure", group, (pauli_on(letters, group),)))
    return operations


def split(words: list[str], at: str) -> tuple[list[str], list[str] | None]:
    """The words before the first `at`, and those after it, or None if there is none."""
    return (words[: words.index(at)], words[words.index(at) + 1 :]) if at in words else (words, None)


def parse_instruction(text: str, names: Names, where: str, readers: Readers) -> list[Operation]:
    """The operations of `NAME(args) targets -> bits if condition`."""
    head = next(HEAD.finditer(text))
    name = (head[1] or head[2]).upper()
    arguments = head[3] or ""
    chances = () if name in readers else parse_chances(name, arguments, where)
    words, guard = split(TOKEN.findall(text, head.end()), "if")
    words, results = split(words, "->")
    targets = [word for word in words if word != ","]
    results = results and [word for word in results if word != ","]
    counter = names.counters.get(results[0]) if name == "SET" and results else None
    bits = [names.find("counter" if counter else "bit", word, where) for word in results or ()]
    if name in readers:
        operations = readers[name](name, arguments, targets, names, where)
    elif counter:
        tokens = Tokens(words, where)
        operations = [Operation("assign", counter=counter, expression=parse_expression(tokens, names))]
        tokens.expect("")
    elif name == "SET":
        operations = [Operation("set", value=parse_condition(words, names, where))]
    elif name == "COIN" and not targets:
        operations = [Operation("coin", chances=chances)] * max(len(bits), 1)
    else:
        operations = parse_operations(name, chances, targets, names, where)
    if results is not None or name in ("SET", "COIN"):
        count = sum(operation.kind in ("measure", "coin", "set", "assign") for operation in operations)
        require(len(bits) == count > 0, "model", where, "-> needs one bit for each result")
        operations = [operation._replace(bit=bit) for operation, bit in zip(operations, bits, strict=True)]
    condition = TRUE if guard is None else parse_condition(guard, names, where)
    return [operations[0]._replace(condition=condition), *operations[1:]]


def parse_program(text: str, names: Names, where: str, readers: Readers) -> Program:
    """Reads a program. Unconditional gates in a row become one operation."""
    operations: list[Operation] = []
    tail: Circuit | None = None  # the unconditional gates that the program ends with so far
    instructions = (part.strip() for line in text.split("\n") for part in line.partition("#")[0].split(";"))
    for instruction in filter(None, instructions):
        parsed = parse_instruction(instruction, names, f"{where}, {instruction[:40]!r}", readers)
        for operation in parsed:
            circuit = operation.circuit if parsed[0].condition is TRUE else None
            if tail and circuit:
                tail.gates += circuit.gates
            else:
                operations.append(operation)
                tail = circuit
    reads = union(o.value.reads | o.expression.reads | (o.condition or TRUE).reads for o in operations)
    return Program(operations, union(o.qubits for o in operations), reads, union(o.bit for o in operations))
