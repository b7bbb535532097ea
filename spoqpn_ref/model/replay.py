"""Following a run's bits and counters. Its outcomes decide them, so no quantum state is needed."""

from collections.abc import Iterable, Iterator

from .conditions import Atom, compute, evaluate
from .net import Model
from .programs import Assign, Operation, Program, Tally, Toss


class Replay:
    """The `values` of a model's bits and counters, from the start of a run on."""

    def __init__(self, model: Model) -> None:
        self.values = dict.fromkeys(model.bits, 0) | {counter.name: counter.low for counter in model.counters}

    def execute(self, program: Program, outcomes: Iterable[int]) -> Iterator[tuple[Operation, int]]:
        """Yields each operation that the program executes, with its outcome, or the value that a `SET` gives, or 0.

        Only the operations that are executed have an outcome in `outcomes`.
        """
        unused = iter(outcomes)
        for instruction in program.instructions:
            for operation in instruction.operations if evaluate(instruction.condition, self.value) else ():
                result = next(unused) if isinstance(operation, Toss) else 0
                if isinstance(operation, Assign):
                    result = int(bool(evaluate(operation.value, self.value)))
                elif isinstance(operation, Tally):
                    result = int(compute(operation.value, self.value) or 0)
                if operation.bit:
                    self.values[operation.bit] = result
                yield operation, result

    def value(self, atom: Atom) -> int:
        """The present value of a bit or a counter."""
        return self.values[atom.names[0]]
