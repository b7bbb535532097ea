"""A repair as a story: each round's violation and action, the cost, and the leakage before and after."""

from collections.abc import Iterator

from ..enforcement.results import Repair, Round
from ..rationals import display
from . import caveats, headlines, phrases, tables
from .console import Style, one_line

_SETS = 4
_WIDTH = 100


def describe(repair: Repair, style: Style) -> str:
    """The text that `enforce` prints."""
    return "\n".join(_lines(repair, style)) + "\n"


def _lines(repair: Repair, style: Style) -> Iterator[str]:
    """Yields the headline, the facts about the closed loop, the rounds, and what the policy does without."""
    before, after = repair.before, repair.closed_loop
    name, epsilon = one_line(before.model.name), display(before.question.epsilon)
    judged, measure = after or before, f"{headlines.measure(before)} {headlines.deciding(before)}"
    reach, beside = headlines.reach(judged), caveats.beside(repair.caveats)
    if not after:
        yield f"{name}: {style.paint('NO POLICY FOUND', 'bad')}{reach}, {measure}, epsilon {epsilon}{beside}"
    elif not repair.rounds and headlines.nothing_judged(after):
        yield f"{name}: {style.paint('NOTHING JUDGED')}{reach}{beside}"
    else:
        headline = style.paint("REPAIRED" if repair.rounds else "ALREADY OPAQUE", caveats.tone(True, repair.caveats))
        change = f"{measure} before and {headlines.deciding(after)} after"
        yield f"{name}: {headline}{reach}, {change}, epsilon {epsilon}{beside}"
    yield from caveats.lines(before.model, repair.caveats, repair.notes, style)
    cost = None if repair.cost is None else phrases.exact(repair.cost)
    yield from tables.facts(
        [*headlines.asked(judged), ("cost", cost), *headlines.found(judged), ("why", repair.reason)]
    )
    for number, each in enumerate(repair.rounds, 1):
        yield ""
        yield from _round(style.paint(f"Round {number}:"), each)
    if spared := list(_spared(repair)):
        yield ""
        yield f"{style.paint('At the end:')} {'; '.join(spared)}"


def _round(title: str, each: Round) -> Iterator[str]:
    """Yields the lines of one round: its violation, its hitting sets and its update."""
    violation = each.violation
    seen = phrases.clip(phrases.observation(violation.observation), _WIDTH - 30) if violation else "the whole view"
    proves = violation and violation.secret_only
    yield f"{title} {seen} " + ("proves the secret by itself" if proves else f"leaks {each.leakage}")
    if each.hitting_sets is not None:
        shown = ", ".join("{" + ", ".join(names) + "}" for names in each.hitting_sets[:_SETS])
        more = len(each.hitting_sets) - _SETS
        yield f"  minimal hitting sets  {shown}" + (f" and {more:,} more" if more > 0 else "")
    yield f"  → {phrases.policy(each.update)}"


def _spared(repair: Repair) -> Iterator[str]:
    """What the rounds applied and the final policy does without."""
    if not repair.policy:
        return
    for each in repair.rounds:
        yield from (f"{name} need not be disabled" for name in each.update.disable if name not in repair.policy.disable)
    final = dict(repair.policy.masks)
    for name, strength in {name: value for each in repair.rounds for name, value in each.update.masks}.items():
        if name not in final:
            yield f"mask {name} is not needed"
        elif final[name] < strength:
            yield f"mask {name} weakens to {phrases.exact(final[name])}"
