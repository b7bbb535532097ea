"""The oldest format of a bundle that may hold a model's text. docs/bundle.md says what each format added."""

from collections.abc import Iterator, Mapping

from ..model.conditions import Condition, compares
from ..model.net import Model
from ..model.programs import Assign
from .fields import Field
from .programs import EXTENDED

_FORMAT_2_KEYS = {"finished", "overall", "probabilities", "observer", "engine"}
_FORMAT_3_KEYS = {"classical", "scheduler", "identify"}


def least_format(model: Model, table: Mapping[str, Field]) -> int:
    """The format for a plain model that was read from this table."""
    keys, asked = table["verify"].entries("").keys(), model.question
    if table["counters"] or not table["secret"] or _FORMAT_3_KEYS & keys or asked.engine == "fastest":
        return 3
    if any(map(compares, _conditions(model))):
        return 3
    instructions = {instruction.name for program in model.programs for instruction in program.instructions}
    extended = _FORMAT_2_KEYS & keys or asked.depth == "all" or instructions & EXTENDED or model.attacker_holds_bits
    return 2 if extended else 1


def _conditions(model: Model) -> Iterator[Condition]:
    """Yields every condition in the model."""
    yield from (model.secret, *model.question.conditions)
    yield from (condition for _, condition in model.architecture.must_reach)
    for transition in model.transitions:
        yield from (transition.guard, *(case.condition for case in transition.label.cases))
    for program in model.programs:
        yield from (instruction.condition for instruction in program.instructions)
        yield from (operation.value for operation in program.operations if isinstance(operation, Assign))
