"""Reading programs: `NAME(args) targets -> bits if condition`."""

import re
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import lru_cache, partial
from itertools import product

from ..errors import InputError
from ..model.programs import (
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
from .gates import NOT_CLIFFORD, cliffords, decompose, rotate, unknown_instruction
from .instructions import split_arguments, split_instruction
from .names import Symbols
from .numbers import as_probability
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
                    instructions.append(_instruction(text, symbols, item.origin.numbers))
                except InputError as error:
                    item.complain(str(error), text)
    return Program(tuple(instructions), "\n".join(texts))


def as_program_text(value: object) -> str:
    return as_text(value, "a program")


def _instruction(text: str, symbols: Symbols, numbers: Sequence[Fraction]) -> Instruction:
    """One instruction, parsed once for each text. `numbers` are its arguments, if a template has computed them."""
    if numbers:  # the text does not show whether they follow a constant
        return _parse(text, symbols, numbers)
    if text not in symbols.instructions:
        symbols.instructions[text] = _parse(text, symbols, numbers)
    return symbols.instructions[text]


def _parse(text: str, symbols: Symbols, numbers: Sequence[Fraction]) -> Instruction:
    """Parses an instruction with the reader that its name has."""
    name, operands, results, condition = split_instruction(text)
    if name not in _READERS:
        raise unknown_instruction(name, _READERS)
    try:
        statement = _Statement(name, operands, results, symbols, numbers)
        operations = tuple(_READERS[name](statement))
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

    def products(self, axis: str, example: str) -> list[tuple[str, tuple[str, ...]]]:
        """The Pauli products that it is about: `axis` on each target or, without an axis, the one that it spells."""
        if axis:
            return [(axis, qubit) for qubit in self.qubits(1, self.targets)]
        paulis, *targets = self.targets or [""]
        if not re.fullmatch("[XYZxyz]+", paulis) or len(paulis) != len(targets):
            raise InputError(
                f"{self.name} takes one letter X, Y or Z for each qubit, then the qubits, as in `{example}`"
            )
        return [(paulis.upper(), qubits) for qubits in self.qubits(len(targets), targets)]

    def groups(self, size: int) -> list[tuple[str, ...]]:
        """The targets of an instruction that gives no result, in groups of `size`."""
        self.bits(0)
        return self.qubits(size, self.targets)

    def qubits(self, size: int, names: list[str]) -> list[tuple[str, ...]]:
        """These names, in groups of `size` distinct qubits."""
        qubits = self.symbols.names["qubit"]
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


def _clifford(name: str, size: int, statement: _Statement) -> Sequence[Operation]:
    statement.probabilities(0)
    return [Gate(name, qubits) for qubits in statement.groups(size)]


def _other_gate(size: int, definition: str, statement: _Statement) -> Sequence[Operation]:
    statement.probabilities(0)
    return [operation for qubits in statement.groups(size) for operation in decompose(definition, qubits)]


def _rotation(axis: str, statement: _Statement) -> Sequence[Operation]:
    """Reads a rotation about this axis or, without one, `R_PAULI`."""
    if len(statement.arguments) != 1:
        raise InputError(f"{statement.name} takes one angle, as in {statement.name}(pi/4)")
    angle = as_angle(statement.arguments[0])
    statement.bits(0)
    products = statement.products(axis, "R_PAULI(pi/4) XZ a b")
    return [operation for paulis, qubits in products for operation in rotate(paulis, qubits, angle)]


def _measure(axis: str, statement: _Statement) -> Sequence[Operation]:
    """Reads a measurement along this axis or, without one, `MPP`."""
    if statement.arguments:
        raise InputError(
            f"{statement.name} takes no argument; for a noisy result write `M q -> m; COIN(p) -> e; SET m xor e -> m`"
        )
    products = statement.products(axis, "MPP XZ a b -> m")
    return [Measure(*each, bit) for each, bit in zip(products, statement.bits(len(products)), strict=True)]


def _reset(axis: str, statement: _Statement) -> Sequence[Operation]:
    if statement.arguments:
        raise InputError(f"{statement.name} resets a qubit and takes no angle; the rotation is `R_{axis}(angle) q`")
    return [Reset(axis, qubits) for qubits in statement.groups(1)]


def _noise(paulis: tuple[str, ...], arguments: int, statement: _Statement) -> Sequence[Operation]:
    """Reads a channel of these Pauli errors, which takes so many probabilities."""
    errors = _errors(paulis, *statement.probabilities(arguments))
    return [PauliNoise(errors, qubits) for qubits in statement.groups(len(paulis[0]))]


@lru_cache(maxsize=256)
def _errors(paulis: tuple[str, ...], first: Fraction, *more: Fraction) -> Errors:
    """No error, and then these Paulis. They have a probability each, or share one equally."""
    total = sum(more, first)
    if more and total > 1:
        raise InputError("the probabilities add up to more than 1")
    shares = [first, *more] if more else [first / len(paulis)] * len(paulis)
    return Errors([("I" * len(paulis[0]), 1 - total), *zip(paulis, shares, strict=True)])


def _damping(statement: _Statement) -> Sequence[Operation]:
    [probability] = statement.probabilities(1)
    return [Damping(probability, qubits) for qubits in statement.groups(1)]


def _mix(statement: _Statement) -> Sequence[Operation]:
    """Reads `MIX`, which acts on all its targets together."""
    [probability] = statement.probabilities(1, default=Fraction(1))
    return [Mix(probability, qubits) for qubits in statement.groups(len(statement.targets))]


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


_AXES = {"": "Z", "X": "X", "Y": "Y", "Z": "Z"}
_Readers = dict[str, Callable[[_Statement], Sequence[Operation]]]
TAKES_ANGLE: _Readers = {**{f"R_{axis}": partial(_rotation, axis) for axis in "XYZ"}, "R_PAULI": partial(_rotation, "")}
TAKES_PROBABILITIES: _Readers = {
    **{f"{pauli}_ERROR": partial(_noise, (pauli,), 1) for pauli in "XYZ"},
    "DEPOLARIZE1": partial(_noise, ("X", "Y", "Z"), 1),
    "DEPOLARIZE2": partial(_noise, tuple(map("".join, product("IXYZ", repeat=2)))[1:], 1),
    "PAULI_CHANNEL_1": partial(_noise, ("X", "Y", "Z"), 3),
    "AMPLITUDE_DAMP": _damping,
    "MIX": _mix,
    "COIN": _coin,
}
_READERS: _Readers = {
    **TAKES_ANGLE,
    **TAKES_PROBABILITIES,
    **{alias: partial(_clifford, *gate) for alias, gate in cliffords().items()},
    **{name: partial(_other_gate, *gate) for name, gate in NOT_CLIFFORD.items()},
    **{f"M{suffix}": partial(_measure, axis) for suffix, axis in _AXES.items()},
    **{f"R{suffix}": partial(_reset, axis) for suffix, axis in _AXES.items()},
    "MPP": partial(_measure, ""),
    "SET": _assign,
}
