"""How likely each log is on either side. Where the two bars of a row differ, the log itself gives the secret away."""

from collections.abc import Iterator
from itertools import groupby

from ..language.wording import count
from ..leakage.measures import log_leakage
from ..rationals import approximate
from ..surds import approximation, total
from ..terminal import headlines, phrases, ranking
from ..verification.results import Findings, Verdict
from .markup import Content, Markup, code, figure, tag

_ROWS = 12

_Log = tuple[Verdict, ranking.Chances]


def odds(findings: Findings) -> Markup:
    """The chart of each log's share on both sides."""
    pairs = zip(findings.observations, ranking.chances(findings), strict=True)
    logs = sorted((log for log in pairs if any(log[1])), key=lambda log: -ranking.suspicion(log[0]))
    rows = [[log] for log in logs] if len(logs) <= _ROWS else _merged(logs)
    sums = [ranking.Chances(*(total(chance[side] for _, chance in row) for side in (0, 1))) for row in rows]
    longest = max(float(chance) for pair in sums for chance in pair)
    lines = (
        tag("li", tag("div", _name(row)), tag("div", _bars(pair, longest)))
        for row, pair in zip(rows, sums, strict=True)
    )
    return figure(
        tag("ol.odds", lines),
        f"The {headlines.share_word(findings)} of each log among ",
        tag("b.secret", "the secret runs"),
        " and among ",
        tag("b.public", "the public runs"),
        ", the most suspect first. Equal bars say nothing, and leave the odds as they were before the log was seen.",
        f" The logs alone give an overall leakage of {log_leakage([chance for _, chance in logs])}.",
    )


def _merged(logs: list[_Log]) -> list[list[_Log]]:
    """The logs in few rows.

    Logs with equal odds share a row. If that leaves too many, so do neighbours, in rows of about equal weight.
    """
    groups = [list(group) for _, group in groupby(logs, lambda log: ranking.suspicion(log[0]))]
    if len(groups) <= _ROWS:
        return groups
    rows: dict[int, list[_Log]] = {}
    passed = 0.0
    for group in groups:
        share = sum(float(chance.secret + chance.public) for _, chance in group) / 2
        rows.setdefault(min(int((passed + share / 2) * _ROWS), _ROWS - 1), []).extend(group)
        passed += share
    return list(rows.values())


def _name(row: list[_Log]) -> Content:
    """What a row is called: its first log, how many more it holds, and the range of their odds."""
    (first, _), (last, _) = row[0], row[-1]
    seen = code(phrases.clip(phrases.observation(first.observation), 60))
    span = " to ".join(dict.fromkeys(map(phrases.odds, (first, last))))
    more = f" and {count(len(row) - 1, 'more log')}" if len(row) > 1 else None
    return seen, more, tag("span.note", f"odds {span}" if first.secret and first.public else span)


def _bars(chances: ranking.Chances, longest: float) -> Iterator[Markup]:
    for side, chance in zip(("secret", "public"), chances, strict=True):
        bar = tag("i", style=f"--share:{float(chance) / longest:.3f}")
        yield tag(f"div.{side}", bar, approximate(approximation(chance)))
