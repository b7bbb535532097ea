"""The oldest format of a bundle that may hold a model's text. docs/bundle.md says what each format added."""

from collections.abc import Mapping

from ..model.net import Model
from .fields import Field
from .gates import cliffords

NEWEST_FORMAT = 3

# The released format that first had each key of `verify` and each instruction. What is not here needs the newest, so
# this table changes only when a format is released.
_RELEASED = {
    **dict.fromkeys(("epsilon", "observations", "depth", "stop_before"), 1),
    **dict.fromkeys((*cliffords(), "M", "MX", "MY", "MZ", "MPP", "R", "RX", "RY", "RZ", "MIX", "COIN", "SET"), 1),
    **dict.fromkeys(("X_ERROR", "Y_ERROR", "Z_ERROR", "DEPOLARIZE1", "DEPOLARIZE2", "PAULI_CHANNEL_1"), 1),
    **dict.fromkeys(("finished", "overall", "probabilities", "observer", "engine"), 2),
    **dict.fromkeys(("T", "T_DAG", "CH", "CCX", "CCZ", "CSWAP", "R_X", "R_Y", "R_Z", "R_PAULI", "AMPLITUDE_DAMP"), 2),
}


def least_format(model: Model, table: Mapping[str, Field], compared: bool) -> int:
    """The format for a plain model that was read from this table. `compared` says that it has a comparison."""
    words = {instruction.name for program in model.programs for instruction in program.instructions}
    formats = [_RELEASED.get(word, NEWEST_FORMAT) for word in words.union(table["verify"].entries(""))]
    if table["counters"] or not table["secret"] or model.question.engine == "fastest" or compared:
        formats.append(3)
    if model.question.depth == "all" or model.attacker_holds_bits:
        formats.append(2)
    return max(formats, default=1)
