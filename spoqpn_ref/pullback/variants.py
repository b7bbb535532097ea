"""Running the classical part of a program that uses counters, so that what is left of it has none.

A node knows its counters and its control bits. Each instruction that reads only those is carried out at once. The run
forks at a coin that is tossed into a control bit, and on each unknown bit that a counter or a comparison reads. Each
end of it is a *variant*, whose *residual* is a plain program. Thousands of nodes share a few residuals.
"""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from ..bitsets import union
from ..errors import InputError, LimitError
from ..explore.indexed_net import IndexedNet
from ..explore.linear import ONE
from ..limits import MAX_VARIANTS
from ..model.conditions import Atom, Comparison, Condition, Connective, Expression, bits_in, evaluate
from ..model.programs import Assign, Coin, Instruction, Operation, Program, Tally
from ..quantum.instrument import Postselect


class Residual:
    """A plain program, as an instruction after a shorter one. Each is made once, and equals only itself."""

    def __init__(self, before: "Residual | None" = None, last: tuple[Instruction, ...] = ()) -> None:
        self._before, self._last = before, last
        self._longer: dict[Residual, Residual] = {}

    def then(self, more: "Residual") -> "Residual":
        """This program, followed by another."""
        if more not in self._longer:
            self._longer[more] = Residual(self, more.instructions())
        return self._longer[more]

    def instructions(self) -> tuple[Instruction, ...]:
        """All of them, in order."""
        parts = []
        residual: Residual | None = self
        while residual:
            parts.append(residual._last)
            residual = residual._before
        return tuple([instruction for part in reversed(parts) for instruction in part])


class Variant(NamedTuple):
    """One way in which the classical part of a program can go."""

    bits: int  # the values after it
    unknown: int  # the bits whose values only the residual knows
    residual: Residual
    chance: Fraction = ONE  # of its coins
    fault: str = ""  # what is wrong with a counter at its end, if anything is
    shown: tuple[Instruction, ...] = ()  # for a witness: the residual, and each coin as one that is certain


_Position = tuple[int, int, Residual]  # the first three fields of a variant
_Way = tuple[Fraction, tuple[Instruction, ...]]  # its chance, and what a witness shows of it


class _Effect(NamedTuple):
    """One way in which one instruction can go, with the values of the bits that it names."""

    bits: int
    unknown: int
    left: tuple[Instruction, ...] = ()
    chance: Fraction = ONE
    fault: str = ""
    shown: tuple[Instruction, ...] = ()

    def leaving(self, instruction: Instruction) -> "_Effect":
        """With one more instruction for the residual."""
        return self._replace(left=(*self.left, instruction), shown=(*self.shown, instruction))


def uses_counters(program: Program, net: IndexedNet) -> bool:
    """Whether the program names a counter or makes a comparison."""
    values = [operation.value for operation in program.operations if isinstance(operation, Assign)]
    conditions = [*values, *(instruction.condition for instruction in program.instructions)]
    return not program.writes.isdisjoint(net.counters) or any(next(_comparisons(each), None) for each in conditions)


class Variants:
    """Finds the variants of one program. What an instruction does with the bits that it names is worked out once."""

    def __init__(self, program: Program, net: IndexedNet, where: str) -> None:
        self._net, self._where = net, where
        self._instructions = program.instructions
        self._named = [net.set_of((alone := Program((each,))).reads | alone.writes) for each in program.instructions]
        self._data = union(self._named) & ~net.control_bits
        self._empty = Residual()
        self._piece = cache(lambda instructions: Residual(None, instructions))
        self._known: list[dict[tuple[int, int], list[tuple[_Effect, Residual | None]]]] = [{} for _ in self._named]

    def of(self, bits: int, *, shown: bool = False) -> list[Variant]:
        """The variants for these values of the counters and control bits. Those that differ only in coins are one."""
        reached: dict[_Position, _Way] = {(bits, self._data, self._empty): (ONE, ())}
        faulty = []
        for instruction, named, known in zip(self._instructions, self._named, self._known, strict=True):
            before, reached = reached, {}
            for (bits, unknown, residual), (chance, so_far) in before.items():
                given = bits & named, unknown & named
                if (effects := known.get(given)) is None:
                    effects = known[given] = [
                        self._with_piece(each) for each in self._effects(instruction, _Effect(*given))
                    ]
                for effect, piece in effects:
                    longer = residual.then(piece) if piece else residual
                    after = bits & ~named | effect.bits, unknown & ~named | effect.unknown, longer
                    product = chance if effect.chance is ONE else chance * effect.chance
                    if effect.fault:
                        faulty.append(Variant(*after, product, effect.fault))
                    elif first := reached.get(after):
                        reached[after] = first[0] + product, first[1]
                    else:
                        reached[after] = product, so_far + effect.shown if shown else ()
            if len(reached) > MAX_VARIANTS:
                raise LimitError(
                    f"the coins and the results that the counters of {self._where} depend on have more than "
                    f"{MAX_VARIANTS:,} cases, the most for the paulis engine. Count them a few at a time, in several "
                    "transitions or in a loop"
                )
        return [Variant(*after, chance, "", so_far) for after, (chance, so_far) in reached.items()] + faulty

    def _with_piece(self, effect: _Effect) -> tuple[_Effect, Residual | None]:
        """The effect, and what it leaves to the residual as one object that is quick to compare."""
        return effect, self._piece(effect.left) if effect.left else None

    def _effects(self, instruction: Instruction, before: _Effect) -> list[_Effect]:
        """The ways in which an instruction can go."""
        try:
            condition = self._simplified(instruction.condition, before)
            if condition is False:
                return [before]
            operations = [
                replace(each, value=self._simplified(each.value, before)) if isinstance(each, Assign) else each
                for each in instruction.operations
            ]
            if needed := self._needed(condition, operations) & before.unknown:
                return [
                    effect
                    for case in self._cases(needed & -needed, before)
                    for effect in self._effects(instruction, case)
                ]
            if condition is not True or not any(self._is_carried_out(each) for each in operations):
                return [self._left(Instruction(tuple(operations), condition), before)]
            effects = [before]
            for operation in operations:
                effects = [after for effect in effects for after in self._carry_out(operation, effect)]
            return effects
        except InputError as error:
            return [before._replace(fault=str(error))]

    def _needed(self, condition: Condition, operations: list[Operation]) -> int:
        """The bits that must be known: those in a comparison, and all on which the value of a counter depends."""
        terms: list[Condition | Expression] = [*_comparisons(condition)]
        for operation in operations:
            if isinstance(operation, Tally):
                terms += [condition, operation.value]
            elif isinstance(operation, Assign):
                terms += _comparisons(operation.value)
        return self._net.set_of(name for term in terms for name in bits_in(term))

    def _cases(self, bit: int, before: _Effect) -> Iterator[_Effect]:
        """Yields the two cases of an unknown bit."""
        [name] = self._net.names_in(bit)
        for value in False, True:
            known = before._replace(bits=before.bits | bit * value, unknown=before.unknown & ~bit)
            yield known.leaving(Instruction((Postselect(value, name),)))

    def _is_carried_out(self, operation: Operation) -> bool:
        """Whether the operation gives a counter or a control bit a value that needs no state."""
        decided = isinstance(operation, Tally | Coin) or (
            isinstance(operation, Assign) and isinstance(operation.value, bool)
        )
        return decided and bool(self._net.set_of([operation.bit or ""]) & self._net.control_bits)

    def _carry_out(self, operation: Operation, before: _Effect) -> Iterator[_Effect]:
        """Yields the ways in which an operation can go whose condition holds."""
        if not self._is_carried_out(operation):
            yield self._left(Instruction((operation,)), before)
        elif isinstance(operation, Tally):
            yield before._replace(bits=self._net.registers.after(operation, before.bits))
        elif isinstance(operation, Assign):
            yield self._with_bit(before, operation.bit, bool(operation.value))
        elif isinstance(operation, Coin):
            for value, chance in (False, 1 - operation.probability), (True, operation.probability):
                if chance:
                    shown = (*before.shown, Instruction((Coin(Fraction(value), operation.bit),)))
                    yield self._with_bit(before, operation.bit, value)._replace(
                        chance=before.chance * chance, shown=shown
                    )

    def _with_bit(self, before: _Effect, name: str, value: bool) -> _Effect:
        """With a known value for one bit."""
        bit = self._net.set_of([name])
        return before._replace(bits=before.bits & ~bit | bit * value, unknown=before.unknown & ~bit)

    def _left(self, instruction: Instruction, effect: _Effect) -> _Effect:
        """Leaves an instruction to the residual, which from then on has the bits that it writes."""
        written = self._net.set_of(operation.bit for operation in instruction.operations if operation.bit)
        for name in self._net.names_in(written & ~effect.unknown) if instruction.condition is not True else ():
            effect = effect.leaving(Instruction((Assign(bool(self._net.registers.value(name, effect.bits)), name),)))
        return effect.leaving(instruction)._replace(bits=effect.bits & ~written, unknown=effect.unknown | written)

    def _simplified(self, condition: Condition, effect: _Effect) -> Condition:
        """The condition with all that is known put in."""

        def value(atom: Atom) -> int | None:
            [name] = atom.names
            return None if effect.unknown & self._net.set_of([name]) else self._net.registers.value(name, effect.bits)

        if (known := evaluate(condition, value)) is not None:
            return known
        if isinstance(condition, Connective):
            return condition._replace(operands=tuple(self._simplified(each, effect) for each in condition.operands))
        return condition


def _comparisons(condition: Condition) -> Iterator[Comparison]:
    """Yields the comparisons in a condition."""
    if isinstance(condition, Comparison):
        yield condition
    elif isinstance(condition, Connective):
        for operand in condition.operands:
            yield from _comparisons(operand)
