"""Exact rewrites that make a circuit cheaper to verify: fewer rotations, and fewer bits."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import lru_cache

import stim
from sympy import Expr

from ..rotations import half_turns, is_exact
from .tape import TapeEntry

_WINDOW = 64  # rotations that wait for a partner


def merge_rotations(operations: Sequence[TapeEntry], qubits: Sequence[str]) -> list[TapeEntry]:
    """Adds a rotation to an earlier one about the same axis, if only Clifford gates and commuting ones lie between.

    So `t; t` is S, and the halves of a decomposed Clifford gate cancel before they could be rounded.
    """
    index = {qubit: number for number, qubit in enumerate(qubits)}
    merged: list[TapeEntry] = []
    waiting: list[tuple[int, stim.PauliString]] = []  # places in `merged`, and axes as of now
    for operation in operations:
        targets = [index[qubit] for qubit in operation.qubits]
        tableau = _tableau(operation.name, operation.angle)
        if tableau is not None and operation.condition is True:
            waiting = [(place, axis.after(tableau, targets)) for place, axis in waiting]
        elif operation.angle is None or operation.condition is not True:
            waiting = [(place, axis) for place, axis in waiting if not any(axis[target] for target in targets)]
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
            waiting = [*((place, axis) for place, axis in waiting if axis.commutes(own)), (len(merged), own)][-_WINDOW:]
        merged.append(operation)
    return merged


@lru_cache(maxsize=4096)
def _tableau(name: str, angle: Expr | None) -> stim.Tableau | None:
    """The tableau of the operation with this name and angle, if it is a Clifford gate."""
    if angle is None:
        gate = stim.gate_data().get(name)
        return gate.tableau if gate and gate.is_unitary else None
    turns = half_turns(angle)
    if turns is None or turns.denominator > 2:
        return None
    product = "*".join(f"{letter}{place}" for place, letter in enumerate(name))
    return stim.Circuit(f"SPP {product}").to_tableau() ** (int(2 * turns) % 4)


def drop_dead_bits(operations: Sequence[TapeEntry], view: Collection[str]) -> list[TapeEntry]:
    """Drops each value that nothing reads, and clears each bit after its last read, so that branches merge."""
    backwards: list[TapeEntry] = []
    live = set(view)
    for operation in reversed(operations):
        if operation.bit and operation.bit not in live:
            if operation.name == "SET":
                continue
            operation = replace(operation, bit="")
        reads = operation.reads
        backwards += [TapeEntry("SET", bit=bit) for bit in sorted(reads - live, reverse=True)]
        backwards.append(operation)
        if operation.condition is True:
            live.discard(operation.bit)
        live |= reads
    return backwards[::-1]
