"""Refusing, before the search, to identify a random key that is certainly too long.

If no guard or label reads anything, the outcomes of coins change no run and no observation. So a run that tosses k
coins into bits that nothing else writes has all 2^k values beside it. Pinning most of these coins to 1 leaves a small
model, whose states are some of those to be told apart.
"""

from collections import Counter
from collections.abc import Collection
from dataclasses import replace
from fractions import Fraction

from ..errors import SpoqpnError
from ..model.conditions import bits_in
from ..model.net import Model
from ..model.programs import Coin, Operation, Program
from ..model.question import Question
from ..posterior.classes import classify
from ..posterior.masks import Masking
from .engines import explore, with_engine
from .identify import check_sample, group_by_value

_SHORT = 10  # bits of a key whose whole search is quick
_UNPINNED = 5  # coins at least, spread evenly over the key
_NODES = 5_000


def refuse_oversized_key(model: Model, question: Question) -> None:
    """Raises the refusal that the best measurement would, where the model's text shows how many values there are."""
    key = _tossed(model, question.identify)
    if len(key) <= _SHORT or any(bits_in(each.guard) or each.label.reads for each in model.transitions):
        return
    pinned = set(key) - set(key[:: len(key) // _UNPINNED])
    transitions = tuple(replace(each, program=_pin(each.program, pinned)) for each in model.transitions)
    small = replace(model, prepare=_pin(model.prepare, pinned), transitions=transitions)
    try:
        graph = with_engine(small, question, lambda asked: explore(small, asked, max_nodes=_NODES))
        classes = classify(graph, question.observations)
    except SpoqpnError:
        return  # the whole search will say what is wrong, if anything is
    for ends in classes.values():
        by_value = group_by_value(graph, (*ends.secret, *ends.public), question.identify)
        places = [question.identify.index(bit) for bit in key]
        if any(all(value[place] for place in places) for value in by_value):  # some run has tossed them all
            check_sample(graph, [*by_value.values()], 1 << len(key), Masking(small, question.policy))


def _tossed(model: Model, names: Collection[str]) -> list[str]:
    """Those of the bits that only one operation writes: a coin under no condition, which can fall either way."""
    instructions = [instruction for program in model.programs for instruction in program.instructions]
    writers = Counter(operation.bit for each in instructions for operation in each.operations)
    operations = (operation for each in instructions if each.condition is True for operation in each.operations)
    coins = {each.bit for each in operations if isinstance(each, Coin) and 0 < each.probability < 1}
    return [name for name in names if name in coins and writers[name] == 1]


def _pin(program: Program, bits: Collection[str]) -> Program:
    """The program in which the coins for these bits always give 1."""

    def pinned(operation: Operation) -> Operation:
        return Coin(Fraction(1), operation.bit) if isinstance(operation, Coin) and operation.bit in bits else operation

    instructions = (replace(each, operations=tuple(map(pinned, each.operations))) for each in program.instructions)
    return replace(program, instructions=tuple(instructions))
