"""A repair's rounds."""

from ..terminal import phrases
from .markup import Content, Markup, code, join, left_out, note, observation, table
from .subject import ShownRepair, ShownRound

_ROUNDS = 25
_SETS = 6


def rounds(repair: ShownRepair) -> Markup:
    """The table of a repair's rounds."""
    if not repair.rounds:
        return note("No update was made.")
    rows = [_row(number, each) for number, each in enumerate(repair.rounds[:_ROUNDS], 1)]
    return join(table(rows), left_out(len(repair.rounds) - _ROUNDS, "round"))


def _row(number: int, shown: ShownRound) -> dict[str, Content]:
    """One round's cells. An overall question has no column for what the leak goes through."""
    violation = shown.violation
    cause: Content = "the log alone" if violation and violation.secret_only else "the attacker's state"
    if shown.hitting_sets is not None:
        sets = " ".join("{" + ", ".join(names) + "}" for names in shown.hitting_sets[:_SETS])
        more = len(shown.hitting_sets) - _SETS
        cause = cause, "; minimal hitting sets ", code(sets), f" and {more:,} more" if more > 0 else None
    return {
        "Round": str(number),
        "Violation": observation(violation.observation) if violation else "the whole view",
        "Leakage": str(shown.leakage or "–"),
        **({"Leaks through": cause} if violation else {}),
        "Update": phrases.clip(phrases.policy(shown.update), 400),
    }
