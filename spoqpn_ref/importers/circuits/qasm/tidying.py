"""Exact rewrites that make a circuit cheaper to verify: fewer rotations, and fewer bits."""

from collections import deque
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from functools import cache

import stim

from ..rotations import half_turns, is_exact
from .logic import names_in
from .tape import Operation

_WINDOW = 64  # rotations that wait for a partner


def merge_rotations(operations: Sequence[Operation], qubits: Sequence[str]) -> list[Operation]:
    """Adds a rotation to an earlier one about the same axis, if only Clifford gates and commuting ones lie between.

    So `t; t` is S, and the halves of a decomposed Clifford gate cancel before they could be rounded.
    """
    index = {qubit: number for number, qubit in enumerate(qubits)}
    merged: list[Operation] = []
    waiting: deque[tuple[int, stim.PauliString]] = deque(maxlen=_WINDOW)  # places in `merged`, and axes as of now
    for operation in operations:
        targets = [index[qubit] for qubit in operation.qubits]
        tableau = _tableau(operation)
        if tableau is not None and operation.condition is True:
            kept = [(place, axis.after(tableau, targets)) for place, axis in waiting]
        elif operation.angle is None or operation.condition is not True:
            kept = [(place, axis) for place, axis in waiting if not any(axis[target] for target in targets)]
        else:
            own = stim.PauliString(len(qubits))
            for letter, target in zip(operation.name, targets, strict=True):
                own[target] = letter
            if partner := next(((place, axis) for place, axis in waiting if axis in (own, -own)), None):
                earlier, sign = merged[partner[0]], 1 if partner[1] == own else -1
                total = earlier.angle + sign * operation.angle
                if is_exact(total) or not (is_exact(earlier.angle) and is_exact(operation.angle)):
                    merged[partner[0]] = replace(earlier, angle=total)
                    continue
            kept = [*((place, axis) for place, axis in waiting if axis.commutes(own)), (len(merged), own)]
        waiting = deque(kept, maxlen=_WINDOW)
        merged.append(operation)
    return merged


def _tableau(operation: Operation) -> stim.Tableau | None:
    """The operation's tableau, if it is a Clifford gate."""
    if operation.angle is None:
        return _named_tableau(operation.name)
    turns = half_turns(operation.angle)
    return None if turns is None or turns.denominator > 2 else _turn_tableau(operation.name, int(2 * turns) % 4)


@cache
def _named_tableau(name: str) -> stim.Tableau | None:
    gate = stim.gate_data().get(name)
    return gate.tableau if gate and gate.is_unitary else None


@cache
def _turn_tableau(letters: str, quarters: int) -> stim.Tableau:
    product = "*".join(f"{letter}{place}" for place, letter in enumerate(letters))
    return stim.Circuit(f"SPP {product}").to_tableau() ** quarters


def drop_dead_bits(operations: Sequence[Operation], view: Collection[str]) -> list[Operation]:
    """Drops each value that nothing reads, and clears each bit after its last read, so that branches merge."""

    def backwards() -> Iterator[Operation]:
        live = set(view)
        for operation in reversed(operations):
            if operation.bit and operation.bit not in live:
                if operation.name == "SET":
                    continue
                operation = replace(operation, bit="")
            read = names_in(operation.value) | names_in(operation.condition)
            yield from (Operation("SET", bit=bit) for bit in sorted(read - live, reverse=True))
            yield operation
            if operation.condition is True:
                live.discard(operation.bit)
            live |= read

    return list(backwards())[::-1]
