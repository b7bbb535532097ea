"""A run with its outcomes named, such as `alice: k=1 a=0`. Noise that did not strike is left out."""

from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from ..model.conditions import Atom, compute, evaluate
from ..model.net import Model
from ..model.programs import Assign, Measure, Mix, PauliNoise, Program, Tally
from ..model.runs import Run, Setting

_ZEROS = 8  # more of them in one step would bury what happened


class NamedStep(NamedTuple):
    transition: str | None  # None for `prepare`
    outcomes: tuple[str, ...]
    label: str = ""  # what it showed in this run

    def __str__(self) -> str:
        name = self.transition or "prepare"
        shown = [outcome for outcome in self.outcomes if not outcome.endswith("=0")]
        zeros = len(self.outcomes) - len(shown)
        shown = [*shown, f"({zeros:,} outcomes are 0)"] if zeros > _ZEROS else [*self.outcomes]
        return f"{name}: {' '.join(shown)}" if shown else name


def describe(model: Model, run: Run) -> str:
    return "; ".join(f"{step} × {times:,}" if times > 1 else str(step) for step, times in folded(model, run))


def folded(model: Model, run: Run) -> list[tuple[NamedStep, int]]:
    """Each step, with the number of times that it comes in a row."""
    return [(step, len(list(repeats))) for step, repeats in groupby(_steps(model, run))]


def _steps(model: Model, run: Run) -> Iterator[NamedStep]:
    bits = dict.fromkeys(model.bits, 0) | {counter.name: counter.low for counter in model.counters}

    def named(program: Program, outcomes: tuple[int, ...]) -> tuple[str, ...]:
        """Beyond stabilizer models, a run has only the bits that steer it, which know their names."""
        if not outcomes and not program.writes:
            return ()
        if model.stabilizer:
            return tuple(_replay(program, iter(outcomes), bits))
        bits.update({each.bit: int(each) for each in outcomes if isinstance(each, Setting)})
        return tuple(map(str, outcomes))

    if prepared := named(model.prepare, run.prepare):
        yield NamedStep(None, prepared)
    transitions = {transition.name: transition for transition in model.transitions}
    for name, outcomes in run.steps:
        transition = transitions[name]
        yield NamedStep(name, named(transition.program, outcomes), transition.label.emit(bits.__getitem__))
    masks = {mask.name: mask.program for mask in model.architecture.masks}
    yield from (NamedStep(name, named(masks[name], outcomes)) for name, outcomes in run.masks)


def _replay(program: Program, outcomes: Iterator[int], bits: dict[str, int]) -> Iterator[str]:
    """Yields a program's named outcomes and the counters that it sets, and updates `bits`.

    Only executed instructions have outcomes, so this follows the bits and counters, which the outcomes decide.
    """

    def value(atom: Atom) -> int:
        return bits[atom.names[0]]

    for instruction in program.instructions:
        executed = instruction.condition is True or evaluate(instruction.condition, value)
        for operation in instruction.operations if executed else ():
            if isinstance(operation, Assign):
                bits[operation.bit] = bool(evaluate(operation.value, value))
            elif isinstance(operation, Tally):
                bits[operation.bit] = int(compute(operation.value, value) or 0)
                yield f"{operation.bit}={bits[operation.bit]}"
            elif operation.bit:
                bits[operation.bit] = next(outcomes)
                yield f"{operation.bit}={bits[operation.bit]}"
            elif isinstance(operation, Measure):
                yield f"M{operation.paulis}({','.join(operation.qubits)})={next(outcomes)}"
            elif isinstance(operation, PauliNoise) and (outcome := next(outcomes)):
                yield f"{operation.errors[outcome][0]}_error({','.join(operation.qubits)})"
            elif isinstance(operation, Mix) and next(outcomes):
                yield f"mixed({','.join(operation.qubits)})"
