"""Running the classical part of a program that uses counters, so that what is left of it has none.

A node knows its counters and its control bits. Each instruction that reads only those is carried out at once. The run
forks at a coin that is tossed into a control bit, and on each unknown bit that a counter or a comparison reads. Each
end of it is a *variant*, whose *residual* is a plain program. Thousands of nodes share a few residuals.
"""

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import cache, partial
from itertools import groupby
from typing import NamedTuple

from ..bitsets import union
from ..errors import InputError, LimitError
from ..explore.indexed_net import IndexedNet
from ..explore.linear import ONE
from ..limits import MAX_VARIANTS
from ..model.conditions import Atom, Comparison, Condition, Connective, Expression, bits_in, compares, evaluate
from ..model.programs import Assign, Coin, Instruction, Operation, Program, Tally
from ..quantum.instrument import Postselect
from .programs import Residual


class Variant(NamedTuple):
    """One way in which the classical part of a program, or of one instruction, can go."""

    bits: int  # the values after it
    unknown: int  # the bits whose values only the residual knows
    left: tuple[int, ...] = ()  # the residual's instructions, by numbers, which are quick to compare
    chance: Fraction = ONE  # of its coins
    fault: str = ""  # what is wrong with a counter at its end, if anything is
    shown: tuple[Instruction, ...] = ()  # for a witness: the residual, and each coin as one that is certain


def uses_counters(program: Program, net: IndexedNet) -> bool:
    """Whether the program names a counter or makes a comparison."""
    conditions = [each.condition for each in program.instructions]
    conditions += [each.value for each in program.operations if isinstance(each, Assign)]
    return not program.writes.isdisjoint(net.counters) or any(map(compares, conditions))


class Variants:
    """Finds the variants of one program. What an instruction does with the bits that it names is worked out once."""

    def __init__(self, name: str, program: Program, net: IndexedNet) -> None:
        """`name` is the transition's, and empty for `prepare`."""
        self._name, self._program, self._net = name, program, net
        alone = [Program((each,)) for each in program.instructions]
        self._named: list[int] = []
        self._ways: list[Callable[[int, int], list[Variant]]] = []
        for named, run in groupby(alone, lambda each: net.set_of(each.reads | each.writes)):
            instructions = [each.instructions[0] for each in run]
            for step in [[each] for each in instructions] if named else [instructions]:  # without bits, one way
                self._named.append(named)
                self._ways.append(cache(partial(self._ways_of, step)))
        self._numbers: dict[Instruction, int] = {}
        self._residuals: dict[tuple[tuple[int, ...], int], Residual] = {}

    def of(self, bits: int) -> list[Variant]:
        """The variants for these values of the counters and control bits. Those that differ only in coins are one."""
        # By the first three fields of each variant so far: its chance, and what a witness shows of it.
        reached: dict[tuple[int, int, tuple[int, ...]], tuple[Fraction, tuple[Instruction, ...]]]
        reached = {(bits, union(self._named) & ~self._net.control_bits, ()): (ONE, ())}
        faulty = []
        for named, ways in zip(self._named, self._ways, strict=True):
            before, reached = reached, {}
            for (bits, unknown, left), (chance, shown) in before.items():
                for way in ways(bits & named, unknown & named):
                    after = bits & ~named | way.bits, unknown & ~named | way.unknown, left + way.left
                    product = chance if way.chance is ONE else chance * way.chance
                    if way.fault:
                        faulty.append(Variant(*after, product, way.fault))
                    elif first := reached.get(after):
                        reached[after] = first[0] + product, first[1]
                    else:
                        reached[after] = product, shown + way.shown
            if len(reached) > MAX_VARIANTS:
                where = f"transition {self._name}" if self._name else "prepare"
                raise LimitError(
                    f"the coins and the results that the counters of {where} depend on have more than "
                    f"{MAX_VARIANTS:,} cases, the most for the paulis engine. Count them a few at a time, in several "
                    "transitions or in a loop"
                )
        return [Variant(*after, chance, "", shown) for after, (chance, shown) in reached.items()] + faulty

    def residual(self, variant: Variant) -> Residual:
        """What is left of the program in a variant. Equal ones are one object."""
        key = left, free = variant.left, variant.unknown & self._net.control_bits
        if key not in self._residuals:
            numbered = list(self._numbers)
            self._residuals[key] = Residual(self._name, tuple(numbered[i] for i in left), self._net.names_in(free), {})
        return self._residuals[key]

    def shown(self, variant: Variant) -> Residual:
        """The same for a witness: with each coin that the variant has tossed, and setting each control bit."""
        net = self._net
        decided = net.set_of(self._program.writes - net.counters.keys()) & net.control_bits & ~variant.unknown
        setting = Instruction(tuple(self._assignment(name, variant) for name in net.names_in(decided)))
        return Residual(self._name, (*variant.shown, setting), self.residual(variant).written, {})

    def _ways_of(self, step: list[Instruction], bits: int, unknown: int) -> list[Variant]:
        """The ways in which some instructions can go, given what is known of the bits that they name."""
        ways = [Variant(bits, unknown)]
        for instruction in step:
            ways = [after for way in ways for after in self._ways_after(instruction, way)]
        return ways

    def _ways_after(self, instruction: Instruction, before: Variant) -> list[Variant]:
        """The same, where some unknown bits have been given values. It takes both cases of each other that it needs."""
        try:
            condition = self._simplified(instruction.condition, before)
            if condition is False:
                return [before]
            operations = [
                Assign(self._simplified(each.value, before), each.bit) if isinstance(each, Assign) else each
                for each in instruction.operations
            ]
            if needed := self._needed(condition, operations) & before.unknown:
                name = self._net.names_in(needed)[0]
                cases = [self._assuming(before, name, value) for value in (False, True)]
                return [way for case in cases for way in self._ways_after(instruction, case)]
            if condition is not True or not any(self._is_carried_out(each) for each in operations):
                return [self._left(Instruction(tuple(operations), condition), before)]
            ways = [before]
            for operation in operations:
                ways = [after for way in ways for after in self._carry_out(operation, way)]
            return ways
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

    def _assuming(self, before: Variant, name: str, value: bool) -> Variant:
        """The case in which an unknown bit has this value. The residual keeps only the branches on which it does."""
        return self._leaving(self._with_bit(before, name, value), Instruction((Postselect(value, name),)))

    def _is_carried_out(self, operation: Operation) -> bool:
        """Whether the operation gives a counter or a control bit a value that needs no state."""
        if isinstance(operation, Tally | Coin | Assign) and self._net.set_of([operation.bit]) & self._net.control_bits:
            return not isinstance(operation, Assign) or isinstance(operation.value, bool)
        return False

    def _carry_out(self, operation: Operation, before: Variant) -> Iterator[Variant]:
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
                    shown = *before.shown, Instruction((Coin(Fraction(value), operation.bit),))
                    tossed = self._with_bit(before, operation.bit, value)
                    yield tossed._replace(chance=before.chance * chance, shown=shown)

    def _with_bit(self, before: Variant, name: str, value: bool) -> Variant:
        """With a known value for one bit."""
        bit = self._net.set_of([name])
        return before._replace(bits=before.bits & ~bit | bit * value, unknown=before.unknown & ~bit)

    def _left(self, instruction: Instruction, way: Variant) -> Variant:
        """Leaves an instruction to the residual, which from then on has the bits that it writes.

        If the instruction may be skipped, the residual first needs the values that those bits have now.
        """
        written = self._net.set_of(operation.bit for operation in instruction.operations if operation.bit)
        for name in self._net.names_in(written & ~way.unknown) if instruction.condition is not True else ():
            way = self._leaving(way, Instruction((self._assignment(name, way),)))
        return self._leaving(way, instruction)._replace(bits=way.bits & ~written, unknown=way.unknown | written)

    def _leaving(self, way: Variant, instruction: Instruction) -> Variant:
        """With one more instruction for the residual."""
        number = self._numbers.setdefault(instruction, len(self._numbers))
        return way._replace(left=(*way.left, number), shown=(*way.shown, instruction))

    def _assignment(self, name: str, way: Variant) -> Assign:
        """The operation that gives a bit the value that it is known to have."""
        return Assign(bool(self._net.registers.value(name, way.bits)), name)

    def _simplified(self, condition: Condition, way: Variant) -> Condition:
        """The condition with all that is known put in."""

        def value(atom: Atom) -> int | None:
            [name] = atom.names
            return None if way.unknown & self._net.set_of([name]) else self._net.registers.value(name, way.bits)

        if (known := evaluate(condition, value)) is not None:
            return known
        if isinstance(condition, Connective):
            return condition._replace(operands=tuple(self._simplified(each, way) for each in condition.operands))
        return condition


def _comparisons(condition: Condition) -> Iterator[Comparison]:
    """Yields the comparisons in a condition."""
    if isinstance(condition, Comparison):
        yield condition
    elif isinstance(condition, Connective):
        for operand in condition.operands:
            yield from _comparisons(operand)
