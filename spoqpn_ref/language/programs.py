"""Reading programs: `NAME(args) targets -> bits if condition`."""

import re
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import lru_cache, partial
from itertools import product, repeat

from ..errors import InputError
from ..model.programs import (
    Angle,
    Assign,
    Coin,
    Damping,
    Errors,
    Gate,
    Instruction,
    Measure,
    Mix,
    Operation,
    PauliNoise,
    Program,
    Reset,
    Tally,
)
from .angles import as_angle
from .conditions import as_condition
from .counters import as_expression
from .documents import decimal_comma
from .fields import Field, as_text
from .gates import cliffords, unknown_instruction
from .instructions import split_arguments, split_instruction
from .names import Symbols
from .numbers import as_probability
from .rotations import NOT_CLIFFORD, rotate
from .wording import count, quote

_NOTHING = Program()


def read_program(field: Field, symbols: Symbols) -> Program:
    """Reads a string or a list of strings as a program. An absent one is empty."""
    if not field:
        return _NOTHING
    texts, instructions = [], []
    for item in field.items():
        texts.append(item.read(as_program_text, ""))
        for line in texts[-1].split("\n"):
            for text in filter(None, map(str.strip, line.partition("#")[0].split(";"))):
                try:
                    instructions.append(parse_instruction(text, symbols, item.origin.numbers))
                except InputError as error:
                    item.complain(str(error), text)
    return Program(tuple(instructions), "\n".join(texts))


def as_program_text(value: object) -> str:
    return as_text(value, "a program")


def parse_instruction(text: str, symbols: Symbols, numbers: Sequence[Fraction] = ()) -> Instruction:
    """Parses one instruction. `numbers` are its arguments, if a template has computed them."""
    if numbers:  # the text does not show whether they follow a constant
        return _parse(text, symbols, numbers)
    if text not in symbols.instructions:
        symbols.instructions[text] = _parse(text, symbols, numbers)
    return symbols.instructions[text]


def _parse(text: str, symbols: Symbols, numbers: Sequence[Fraction]) -> Instruction:
    name, operands, results, condition = split_instruction(text)
    if name not in _READERS and name not in cliffords():
        raise unknown_instruction(name, _READERS)
    try:
        statement = _Statement(name, operands, results, symbols, numbers)
        operations = tuple(_READERS.get(name, _gate)(statement))
        return Instruction(operations, condition is None or as_condition(condition, symbols), name)
    except InputError as error:
        raise InputError(f"in {quote(text)}: {error}") from None


def _words(text: str) -> list[str]:
    return text.replace(",", " ").split()


class _Statement:
    """An instruction without its condition. `operands` is what stands between the name and `->`."""

    def __init__(
        self, name: str, operands: str, results: str | None, symbols: Symbols, numbers: Sequence[Fraction]
    ) -> None:
        self.name, self.operands, self.symbols, self.numbers = name, operands, symbols, numbers
        self.results = [] if results is None else _words(results)
        if results is not None and not self.results:
            raise InputError("expected a bit after `->`")
        self.arguments, targets = ([], "") if name == "SET" else split_arguments(operands)
        self.targets = _words(targets)

    def probabilities(self, number: int, default: Fraction | None = None) -> list[Fraction]:
        """The instruction's `number` arguments, or `default` for one that is left out."""
        arguments = self.arguments
        if not arguments and default is not None:
            return [default]
        if len(arguments) == number:
            return [as_probability(argument) for argument in self.numbers or arguments]
        if len(arguments) > number and (comma := re.search(r"\b[0-9]+,[0-9]+", ",".join(arguments))):
            raise InputError(decimal_comma(comma[0]))
        form = {0: "no argument", 1: f"one probability, as in {self.name}(0.01)", 3: "three probabilities (x, y, z)"}
        raise InputError(f"{self.name} takes {form[number]}")

    def angle(self) -> Angle:
        """The instruction's one argument, as an angle."""
        arguments = self.arguments
        if len(arguments) != 1:
            raise InputError(f"{self.name} takes one angle, as in {self.name}(pi/4)")
        return as_angle(arguments[0])

    def product(self, example: str) -> tuple[str, tuple[str, ...]]:
        """The letters of a Pauli product, and its qubits."""
        paulis, *targets = self.targets or [""]
        if not re.fullmatch("[XYZxyz]+", paulis) or len(paulis) != len(targets):
            raise InputError(
                f"{self.name} takes one letter X, Y or Z for each qubit, then the qubits, as in `{example}`"
            )
        return paulis.upper(), self.qubits(len(targets), targets)[0]

    def qubits(self, size: int, targets: list[str] | None = None) -> list[tuple[str, ...]]:
        """The targets, in groups of `size` distinct qubits."""
        names, qubits = self.targets if targets is None else targets, self.symbols.names["qubit"]
        if not qubits.issuperset(names):
            raise self._no_qubit(next(name for name in names if name not in qubits))
        if not names:
            raise InputError(f"{self.name} needs a qubit to act on")
        if len(names) % size:
            sets = "pairs" if size == 2 else "triples"
            raise InputError(f"{self.name} acts on {sets} of qubits, but has {count(len(names), 'target')}")
        groups = list(zip(*[iter(names)] * size, strict=True))
        if size > 1 and min(map(len, map(set, groups))) < size:
            raise InputError(f"{self.name} names the same qubit twice; its qubits must differ")
        return groups

    def bits(self, number: int) -> Sequence[str | None]:
        """Where the instruction's `number` results go."""
        if not self.results:
            return [None] * number
        if len(self.results) != number:
            given = count(len(self.results), "bit")
            raise InputError(f"{self.name} gives {count(number, 'result')} here, but `->` names {given}")
        return [self.symbols.require(name, "bit") for name in self.results]

    def _no_qubit(self, target: str) -> InputError:
        """The error for a target that is no qubit, with a hint if it is Stim's notation."""
        if target.startswith(("rec[", "sweep[")):
            return InputError("results are kept in named bits: write `M a -> m; X b if m`")
        if target.startswith("!"):
            return InputError("a result is inverted afterwards: write `M q -> m; SET not m -> m`")
        if target.isdigit():
            return InputError(f"qubits go by the names in `qubits`, not by numbers such as {quote(target)}")
        return self.symbols.unknown(target, "qubit")


def _gate(statement: _Statement) -> Sequence[Operation]:
    name, size = cliffords()[statement.name]
    statement.probabilities(0)
    statement.bits(0)
    return [Gate(name, qubits) for qubits in statement.qubits(size)]


def _other_gate(statement: _Statement) -> Sequence[Operation]:
    size, operations = NOT_CLIFFORD[statement.name]
    statement.probabilities(0)
    statement.bits(0)
    return [operation for qubits in statement.qubits(size) for operation in operations(qubits)]


def _rotation(axis: str, statement: _Statement) -> Sequence[Operation]:
    angle = statement.angle()
    statement.bits(0)
    return [operation for qubits in statement.qubits(1) for operation in rotate(axis, qubits, angle)]


def _product_rotation(statement: _Statement) -> Sequence[Operation]:
    angle = statement.angle()
    statement.bits(0)
    return rotate(*statement.product("R_PAULI(pi/4) XZ a b"), angle)


def _damping(statement: _Statement) -> Sequence[Operation]:
    [probability] = statement.probabilities(1)
    statement.bits(0)
    return [Damping(probability, qubits) for qubits in statement.qubits(1)]


def _measure(basis: str, statement: _Statement) -> Sequence[Operation]:
    _refuse_noisy_result(statement)
    groups = statement.qubits(1)
    return [Measure(basis, qubits, bit) for qubits, bit in zip(groups, statement.bits(len(groups)), strict=True)]


def _measure_product(statement: _Statement) -> Sequence[Operation]:
    _refuse_noisy_result(statement)
    return [Measure(*statement.product("MPP XZ a b -> m"), statement.bits(1)[0])]


def _refuse_noisy_result(statement: _Statement) -> None:
    if statement.arguments:
        raise InputError(
            f"{statement.name} takes no argument; for a noisy result write `M q -> m; COIN(p) -> e; SET m xor e -> m`"
        )


def _reset(basis: str, statement: _Statement) -> Sequence[Operation]:
    if statement.arguments:
        raise InputError(f"{statement.name} resets a qubit and takes no angle; the rotation is `R_{basis}(angle) q`")
    statement.bits(0)
    return [Reset(basis, qubits) for qubits in statement.qubits(1)]


def _uniform_noise(errors: tuple[str, ...], statement: _Statement) -> Sequence[Operation]:
    return _noise(_uniform_errors(errors, *statement.probabilities(1)), statement)


def _pauli_channel(statement: _Statement) -> Sequence[Operation]:
    return _noise(_channel_errors(*statement.probabilities(3)), statement)


def _noise(errors: Errors, statement: _Statement) -> Sequence[Operation]:
    statement.bits(0)
    return [PauliNoise(errors, qubits) for qubits in statement.qubits(len(errors[0][0]))]


@lru_cache(maxsize=256)
def _uniform_errors(errors: tuple[str, ...], probability: Fraction) -> Errors:
    """No error, and then these errors, which share the probability equally."""
    return ("I" * len(errors[0]), 1 - probability), *zip(errors, repeat(probability / len(errors)))


@lru_cache(maxsize=256)
def _channel_errors(x: Fraction, y: Fraction, z: Fraction) -> Errors:
    if x + y + z > 1:
        raise InputError("the probabilities add up to more than 1")
    return ("I", 1 - (x + y + z)), ("X", x), ("Y", y), ("Z", z)


def _mix(statement: _Statement) -> Sequence[Operation]:
    [probability] = statement.probabilities(1, default=Fraction(1))
    statement.bits(0)
    return [Mix(probability, qubits) for qubits in statement.qubits(len(statement.targets))]


def _coin(statement: _Statement) -> Sequence[Operation]:
    [probability] = statement.probabilities(1, default=Fraction(1, 2))
    if statement.targets or not statement.results:
        raise InputError("COIN is written `COIN -> b` or `COIN(p) -> b`")
    return [Coin(probability, statement.symbols.require(name, "bit")) for name in statement.results]


def _assign(statement: _Statement) -> Sequence[Operation]:
    """Reads the `SET` of a bit or a counter."""
    if len(statement.results) != 1:
        raise InputError("SET computes one bit or counter, and is written `SET condition -> b`")
    if (target := statement.symbols.variable(statement.results[0])) in statement.symbols.counters:
        return [Tally(as_expression(statement.operands, statement.symbols), target)]
    return [Assign(as_condition(statement.operands, statement.symbols), target)]


_BASES = {"": "Z", "X": "X", "Y": "Y", "Z": "Z"}
_Readers = dict[str, Callable[[_Statement], Sequence[Operation]]]
TAKES_ANGLE: _Readers = {**{f"R_{axis}": partial(_rotation, axis) for axis in "XYZ"}, "R_PAULI": _product_rotation}
TAKES_PROBABILITIES: _Readers = {
    **{f"{pauli}_ERROR": partial(_uniform_noise, (pauli,)) for pauli in "XYZ"},
    "DEPOLARIZE1": partial(_uniform_noise, ("X", "Y", "Z")),
    "DEPOLARIZE2": partial(_uniform_noise, tuple(map("".join, product("IXYZ", repeat=2)))[1:]),
    "PAULI_CHANNEL_1": _pauli_channel,
    "AMPLITUDE_DAMP": _damping,
    "MIX": _mix,
    "COIN": _coin,
}
_READERS: _Readers = {
    **TAKES_ANGLE,
    **TAKES_PROBABILITIES,
    **dict.fromkeys(NOT_CLIFFORD, _other_gate),
    **{f"M{suffix}": partial(_measure, basis) for suffix, basis in _BASES.items()},
    **{f"R{suffix}": partial(_reset, basis) for suffix, basis in _BASES.items()},
    "MPP": _measure_product,
    "SET": _assign,
}
EXTENDED = frozenset((*TAKES_ANGLE, *NOT_CLIFFORD, "AMPLITUDE_DAMP"))  # a bundle of format 1 has none of these
