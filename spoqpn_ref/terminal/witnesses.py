"""A run with its outcomes named, such as `alice: k=1 a=0`. Noise that did not strike is left out."""

from collections.abc import Iterator
from itertools import groupby, starmap
from typing import NamedTuple

from ..model.net import Model
from ..model.programs import Assign, Measure, Mix, Operation, PauliNoise, Program
from ..model.replay import Replay
from ..model.runs import Run, Setting

_ZEROS = 8  # more of them in one step would bury what happened


class NamedStep(NamedTuple):
    """A step of a run, as a reader sees it."""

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
    """A run in one line."""
    return "; ".join(f"{step} × {times:,}" if times > 1 else str(step) for step, times in folded(model, run))


def folded(model: Model, run: Run) -> list[tuple[NamedStep, int]]:
    """Each step, with the number of times that it comes in a row."""
    return [(step, len(list(repeats))) for step, repeats in groupby(_steps(model, run))]


def _steps(model: Model, run: Run) -> Iterator[NamedStep]:
    """Yields `prepare` if it has something to show, then the run's steps and its masks."""
    replay = Replay(model)

    def named(program: Program, outcomes: tuple[int, ...]) -> tuple[str, ...]:
        if not outcomes and not program.writes:
            return ()
        if model.stabilizer:
            return tuple(filter(None, starmap(_named, replay.execute(program, outcomes))))
        # Such a run has only the bits and counters that steer it, and they know their names.
        replay.values.update({each.bit: int(each) for each in outcomes if isinstance(each, Setting)})
        return tuple(map(str, outcomes))

    if prepared := named(model.prepare, run.prepare):
        yield NamedStep(None, prepared)
    transitions = {transition.name: transition for transition in model.transitions}
    for name, outcomes in run.steps:
        transition = transitions[name]
        yield NamedStep(name, named(transition.program, outcomes), transition.label.emit(replay.values.__getitem__))
    masks = {mask.name: mask.program for mask in model.architecture.masks}
    yield from (NamedStep(name, named(masks[name], outcomes)) for name, outcomes in run.masks)


def _named(operation: Operation, outcome: int) -> str | None:
    """An outcome or a counter's new value in words; None for what is left out."""
    if operation.bit:
        return None if isinstance(operation, Assign) else f"{operation.bit}={outcome}"
    if isinstance(operation, Measure):
        return f"M{operation.paulis}({','.join(operation.qubits)})={outcome}"
    if outcome and isinstance(operation, PauliNoise):
        return f"{operation.errors[outcome][0]}_error({','.join(operation.qubits)})"
    return f"mixed({','.join(operation.qubits)})" if outcome and isinstance(operation, Mix) else None
