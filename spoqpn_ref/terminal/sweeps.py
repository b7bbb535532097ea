"""A sweep as a table, and a threshold. The page uses the same words."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace

from ..language.fields import Field
from ..language.reader import with_constants
from ..language.wording import count
from ..leakage.distance import Distance
from ..model.caveats import Caveat
from ..parametric import decimals
from ..parametric.points import setting
from ..parametric.results import Sweep, Threshold
from ..rationals import approximate
from . import caveats, phrases, tables
from .console import Style, Tone, one_line

ONE_CROSSING = "This is one crossing. Leakage need not be monotone, so there may be others; a sweep would show them."
_DIGITS = 6
_WIDTH = 100
_FLAGS = {"opaque": "ok", "leaks": "LEAK", "limit": "limit", "error": "error", "": ""}


def describe(answer: Sweep | Threshold, style: Style) -> str:
    """The text of a sweep or a threshold."""
    sweep, shown = (answer, answer) if isinstance(answer, Sweep) else (answer.tried, answer.ends)
    lines = [
        f"{one_line(sweep.model.name)}: {style.paint(headline(answer), tone(answer))}",
        *caveats.lines(sweep.model, spelled_caveats(shown), shown.notes, style),
        *tables.facts((title, phrases.clip(one_line(text), _WIDTH)) for title, text in facts(sweep)),
        "",
        *_table(shown, style),
        *(["", ONE_CROSSING] if isinstance(answer, Threshold) else []),
    ]
    return "\n".join(lines) + "\n"


def tone(answer: Sweep | Threshold) -> Tone:
    """How to colour the headline."""
    if isinstance(answer, Threshold) or not any(point.verdict for point in answer.points):
        return "neutral"
    return caveats.tone(bool(answer.opaque), answer.caveats)


def headline(answer: Sweep | Threshold) -> str:
    """The verdict in one line."""
    points = (answer.tried if isinstance(answer, Threshold) else answer).points
    kind = "classically " * any(point.question and point.question.classical for point in points)
    if isinstance(answer, Threshold):
        good, bad = (setting({answer.constant: value}) for value in (answer.opaque_at, answer.leaks_at))
        return f"{kind}opaque at {good}, leaks at {bad}{caveats.beside(answer.caveats)}"
    verdicts = Counter(point.verdict for point in points)
    shown = "leaks" if verdicts["leaks"] else "" if verdicts[""] else "opaque"
    words = {"leaks": "leaks", "": "figures", "opaque": f"{kind}opaque"}[shown]
    refused = verdicts["limit"] + verdicts["error"]
    return (
        f"{'' if answer.complete else 'interrupted; so far '}{words} at {verdicts[shown]:,} of "
        f"{count(len(points), 'point')}{f', no answer at {refused:,}' if refused else ''}"
        f"{caveats.beside(answer.caveats)}"
    )


def spelled_caveats(sweep: Sweep) -> list[Caveat]:
    """The caveats, each with its example in words, since that is a run of the model at the caveat's first point."""

    def spelled(caveat: Caveat) -> Caveat:
        first = next(point for point in sweep.points if any(each.name == caveat.name for each in point.caveats))
        example = caveats.example(with_constants(sweep.model, first.constants), caveat)
        return replace(caveat, finding=f"{caveat.finding}. {example}", example=None) if example else caveat

    return [spelled(caveat) if caveat.example else caveat for caveat in sweep.caveats]


def facts(sweep: Sweep) -> list[tuple[str, str]]:
    """What was asked, as titles with their texts."""
    questions = [point.question for point in sweep.points if point.question]
    judged = [point.question for point in sweep.points if point.question and point.leakage]
    rows = {
        "secret": _secret(sweep),
        "asked": _span(map(phrases.scope, questions)),
        "policy": _span(phrases.policy(question.policy) for question in questions if question.policy),
        "fixed": setting(sweep.fixed),
        "epsilon": _span(phrases.number(question.epsilon) for question in judged),
    }
    return [(title, text) for title, text in rows.items() if text]


def _secret(sweep: Sweep) -> str:
    """The secret that all points have, or else the model's text for it, with its constants."""
    texts = {point.secret_text for point in sweep.points if point.question}
    if len(texts) == 1:
        return texts.pop()
    written = Field.of(sweep.model.source).entries("").get("secret")
    return str(written.value) if written else ""


def _span(texts: Iterable[str]) -> str:
    """The text of a part of the question, or its first and last where it depends on the constants."""
    kinds = list(dict.fromkeys(texts))
    return f"from {kinds[0]} to {kinds[-1]}" if len(kinds) > 1 else "".join(kinds)


def cells(sweep: Sweep) -> Iterator[dict[str, str]]:
    """Each point's cells, by the titles of their columns."""
    names, titles, has_caveats = sweep.constant_titles("verdict", "caveats"), sweep.titles, bool(sweep.caveats)
    for point in sweep.points:
        numbers = point.numbers
        row = dict(zip(names, map(decimals.exact, point.constants.values()), strict=True))
        row |= {title: _reading(numbers[title]) if title in numbers else "-" for title in titles}
        yield row | ({"caveats": ", ".join(caveat.name for caveat in point.caveats)} if has_caveats else {})


def _reading(number: Distance) -> str:
    """A number as a short decimal, with ≈ if that is not exact."""
    upper = decimals.upper_bound(number, _DIGITS)
    text = approximate(upper, _DIGITS)
    if not number.value and text != approximate(number.lower, _DIGITS):
        return str(number)
    return text if number.lower == number.upper and text == decimals.exact(upper) else f"≈ {text}"


def _table(sweep: Sweep, style: Style) -> Iterator[str]:
    """Yields the table of the points, each with its verdict in front."""
    table = list(cells(sweep))
    # A constant's column is a space wider, which sets the constants apart from the numbers.
    titles = [title + " " * (place < len(sweep.points[0].constants)) for place, title in enumerate(table[0])]
    header, *rows = tables.aligned([titles, *(list(row.values()) for row in table)])
    yield f"         {header}"
    for point, row in zip(sweep.points, rows, strict=True):
        yield f"  {style.paint(_FLAGS[point.verdict].ljust(5), caveats.tone(point.opaque, point.caveats))}  {row}"
