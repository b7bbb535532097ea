"""The observations as a table: which a reader should see first, and the numbers beside each."""

from fractions import Fraction
from typing import NamedTuple

from ..surds import Real, approximation, total
from ..verification.results import Findings, Verdict
from . import phrases


class Chances(NamedTuple):
    """How likely an observation is among the secret runs, and among the public ones."""

    secret: Real
    public: Real


def chances(findings: Findings) -> list[Chances]:
    """Each observation's share of the secret and of the public weight."""
    weights = [_weights(verdict) for verdict in findings.observations]
    secret, public = (total(pair[side] for pair in weights) or 1 for side in (0, 1))
    return [Chances(ours / secret, theirs / public) for ours, theirs in weights]


def suspicion(verdict: Verdict) -> Fraction:
    """The share of the secret runs in the observation's weight."""
    secret, public = map(approximation, _weights(verdict))
    return secret and secret / (secret + public)


def each_judged(findings: Findings) -> bool:
    """Whether each observation passes or fails by itself. The overall verdict is on no single one."""
    return findings.model.has_secret and not findings.overall


def worst_first(findings: Findings) -> list[int]:
    """Indexes into the observations, the worst first. A bundle may list them in any order."""
    verdicts = findings.observations
    if not each_judged(findings):
        keys = list(map(_telling, verdicts, chances(findings)))
    else:
        keys = [_worst(verdict, findings.question.depth == "all") for verdict in verdicts]
    return sorted(range(len(verdicts)), key=keys.__getitem__)


def title(findings: Findings) -> str:
    """What to call the first observation in that order."""
    if not findings.model.has_secret:
        return "Heaviest"
    if findings.question.depth == "all":
        return "Worst found" if findings.opaque else "Shortest violation found"
    return "Most telling" if findings.overall else "Worst"


def rows(findings: Findings, indexes: list[int]) -> list[dict[str, str]]:
    """The numbers of each of these observations, by the titles of their columns."""
    shares = None if each_judged(findings) else chances(findings)
    return [_row(findings, findings.observations[i], shares[i] if shares else None) for i in indexes]


def leaking(findings: Findings, indexes: list[int]) -> str:
    """A remark on observations that are left out."""
    number = sum(not findings.observations[index].opaque for index in indexes)
    return f", of which {number:,} leak too much" if each_judged(findings) else ""


def _row(findings: Findings, verdict: Verdict, chance: Chances | None) -> dict[str, str]:
    """The numbers of one observation. It has a `chance` unless it is judged by itself."""
    odds = phrases.odds(verdict, findings.question.impossible)
    if chance and not findings.model.has_secret:
        return {"share": phrases.number(chance.public) if verdict.public else odds}
    if not verdict.leakage:
        return {"runs": odds}
    if chance:
        cells = {"if secret": phrases.number(chance.secret), "if public": phrases.number(chance.public)}
        cells["odds of secret"] = odds
        if findings.model.attacker:
            cells["leakage given it"] = str(verdict.leakage)
    else:
        guess = phrases.success(verdict.leakage) if verdict.secret else "-"
        cells = {"leakage": str(verdict.leakage), "guess at even odds": guess, "odds of secret": odds}
    return cells | ({"robust": str(verdict.robust)} if verdict.robust else {})


def _weights(verdict: Verdict) -> tuple[Real, Real]:
    """The weights of the secret and the public side; 0 for a missing one."""
    secret, public = (side.weight if side else Fraction(0) for side in (verdict.secret, verdict.public))
    return secret, public


def _worst(verdict: Verdict, shortest_first: bool) -> tuple[object, ...]:
    """The sort key of an observation that is judged by itself.

    Among equal leakages, an observation with events comes first, and then the one that points most to the secret.
    """
    events = verdict.observation.events
    shortest = verdict.rank_by_length if shortest_first else ()
    return *shortest, *verdict.rank, not verdict.secret, not events, -suspicion(verdict)


def _telling(verdict: Verdict, chance: Chances) -> tuple[object, ...]:
    """The sort key for the whole view: roughly, the observation's part in the overall leakage.

    That part comes from its odds, and from the registers in the runs that remain.
    """
    secret, public = map(approximation, chance)
    part = secret - min(secret, public) * (1 - (verdict.leakage.upper if verdict.leakage else Fraction(0)))
    silent = verdict.opaque is not None and not verdict.observation.events
    return -part, not verdict.secret, silent, -secret - public
