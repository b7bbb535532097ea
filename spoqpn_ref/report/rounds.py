"""A repair's rounds."""

from ..terminal import phrases
from .markup import Content, Markup, join, note, table
from .subject import Search, Update
from .summary import code, left_out, observation

_ROUNDS = 25
_SETS = 6


def rounds(search: Search) -> Markup:
    """The table of a repair's rounds."""
    if not search.rounds:
        return note("No update was made.")
    rows = [_row(number, update) for number, update in enumerate(search.rounds[:_ROUNDS], 1)]
    return join(table(rows), left_out(len(search.rounds) - _ROUNDS, "round"))


def _row(number: int, update: Update) -> dict[str, Content]:
    violation = update.violation
    cause: Content = "the log alone" if violation and violation.secret_only else "the attacker's state"
    if update.hitting_sets is not None:
        sets = " ".join("{" + ", ".join(names) + "}" for names in update.hitting_sets[:_SETS])
        more = len(update.hitting_sets) - _SETS
        cause = cause, "; minimal hitting sets ", code(sets), f" and {more:,} more" if more > 0 else None
    return {
        "Round": str(number),
        "Violation": observation(violation.observation) if violation else "the whole view",
        "Leakage": str(update.leakage or "–"),
        **({"Leaks through": cause} if violation else {}),
        "Update": phrases.clip(phrases.policy(update.policy), 400),
    }
