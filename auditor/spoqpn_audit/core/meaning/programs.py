"""What a program does to bits and a state."""

from collections.abc import Iterator
from fractions import Fraction
from math import gcd, lcm

from ..budget import borrow, spend
from ..errors import LIMITS, limit, require
from ..input.instructions import Operation, Program
from ..numbers import HALF, ONE
from .stabilizers import OUTCOME, State, conjugated, flipped, measured, replaced, sign, traced_out

Executed = list[tuple[Operation, int | None, Fraction]]  # each operation with its outcome and that outcome's chance


def outcomes(operation: Operation, bits: int, state: State) -> Iterator[tuple[int | None, Fraction, int, State]]:
    """Each possible outcome in ascending order (None if it has no number), its chance, and the bits and state after."""
    group, signs = state
    written = bits & ~operation.bit, bits | operation.bit
    if operation.circuit:
        yield None, ONE, bits, conjugated(group, operation.circuit).of(signs)
    elif operation.kind == "reset":
        yield None, ONE, bits, replaced(group, operation.qubits, operation.paulis[0]).of(signs)
    elif operation.kind == "set":
        yield None, ONE, written[bool(operation.value.holds(bits))], state
    elif counter := operation.counter:
        digits = counter.encoded(operation.expression.value(bits))
        require(digits is not None, "range", f"the counter {counter.name}", "it is set to no value of its range")
        yield None, ONE, written[0] | (digits or 0), state
    elif operation.kind == "measure":
        change = measured(group, operation.paulis[0])
        if isinstance(change, int):
            yield sign(change, signs), ONE, written[sign(change, signs)], state
        else:
            yield 0, HALF, written[0], change.of(signs)
            yield 1, HALF, written[1], change.of(signs | OUTCOME)
    for outcome, chance in enumerate(operation.chances):
        if chance and operation.kind == "noise":
            yield outcome, chance, bits, (group, signs ^ flipped(group, operation.paulis[outcome]))
        elif chance and operation.kind == "mix":
            yield outcome, chance, bits, traced_out(state, operation.qubits) if outcome else state
        elif chance:
            yield outcome, chance, written[outcome], state


def pay_for(branches: int, length: int, width: int) -> None:
    """Charges for so many branches, with weights of `length` bits and values of `width`."""
    spend(2 + branches * (3 + branches // 5000 + length * length // 1_000_000), "outcomes")
    if branches > 100:
        borrow(min(branches, LIMITS["outcomes of one firing"]) * (400 + (length + width) // 4), "outcomes")


def run(program: Program, bits: int, state: State) -> list[tuple[int, State, Fraction]]:
    """All branches, in the order of their outcomes. Equal ones are merged on the way, at the place of the first."""
    branches, denominator = {(True, bits, state): 1}, 1  # whole numbers add much faster than fractions
    width = max(bits, state[1], program.qubits, program.writes).bit_length()
    for operation in program.operations:
        scale = lcm(2, *(chance.denominator for chance in operation.chances))
        pay_for(len(branches) * max(len(operation.chances), 2), denominator.bit_length() + scale.bit_length(), width)
        merged: dict[tuple[bool, int, State], int] = {}
        for (active, bits, state), weight in branches.items():
            active = bool(operation.condition.holds(bits)) if operation.condition else active
            results = outcomes(operation, bits, state) if active else [(None, ONE, bits, state)]
            for _, chance, new_bits, new_state in results:
                key = active, new_bits, new_state
                merged[key] = merged.get(key, 0) + weight * (scale // chance.denominator * chance.numerator)
            limit(len(merged), "outcomes of one firing")
        common = gcd(scale, *merged.values())
        branches = {key: weight // common for key, weight in merged.items()} if common > 1 else merged
        denominator *= scale // common
    return [(bits, state, Fraction(weight, denominator)) for (_, bits, state), weight in branches.items()]


def execute(
    program: Program, values: int, state: State, chosen: tuple[int, ...], where: str
) -> tuple[int, State, Executed]:
    """Runs the branch of a program that has the chosen outcomes."""
    spend(5 * len(program.operations), "witnesses", memory=100 * len(program.operations))
    executed, active, remaining = [], True, iter(chosen)
    for operation in program.operations:
        active = bool(operation.condition.holds(values)) if operation.condition else active
        if active:
            first = next(others := outcomes(operation, values, state))
            wanted = None if first[0] is None else next(remaining, -1)
            branch = first if first[0] == wanted else next((other for other in others if other[0] == wanted), None)
            require(branch, "witness", where, "an outcome is missing or impossible")
            outcome, chance, values, state = branch or first
            executed.append((operation, outcome, chance))
    require(next(remaining, None) is None, "witness", where, "there are too many outcomes")
    return values, state, executed
