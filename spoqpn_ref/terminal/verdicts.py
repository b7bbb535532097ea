"""A result at a glance: the verdict, the observations worst first, and the worst one in full."""

from collections.abc import Iterator

from ..language.wording import count
from ..model.net import Model
from ..posterior.sides import Side
from ..verification.results import Findings, Verdict
from . import caveats, headlines, phrases, posteriors, ranking, tables, witnesses
from .console import Style, one_line

_ROWS = 10
_TERMS = 4
_WIDTH = 100


def describe(findings: Findings, style: Style) -> str:
    """The text that `verify` prints."""
    order = ranking.worst_first(findings)
    paragraphs = [_summary(findings, style), _table(findings, order, style), _worst(findings, order, style)]
    return "\n\n".join(filter(None, map("\n".join, paragraphs))) + "\n"


def _summary(findings: Findings, style: Style) -> Iterator[str]:
    """Yields the headline, the caveats, and the facts about the question and the answer."""
    yield f"{one_line(findings.model.name)}: {_headline(findings, style)}{caveats.beside(findings.caveats)}"
    yield from caveats.lines(findings.model, findings.caveats, findings.notes, style)
    secret = phrases.clip(findings.model.secret_text, _WIDTH)
    yield from tables.facts([("secret", secret), *headlines.asked(findings), *headlines.found(findings)])


def _headline(findings: Findings, style: Style) -> str:
    """The verdict with its leakage, or the figures where there is no secret."""
    if findings.opaque is None:
        return style.paint(headlines.figures(findings)) + headlines.reach(findings)
    tone = "neutral" if headlines.nothing_judged(findings) else caveats.tone(findings.opaque, findings.caveats)
    verdict = style.paint(headlines.verdict(findings).upper(), tone) + headlines.reach(findings)
    return ", ".join(filter(None, [verdict, headlines.comparison(findings, "epsilon")]))


def _table(findings: Findings, order: list[int], style: Style) -> Iterator[str]:
    """Yields the table of the worst observations."""
    verdicts, rows = findings.observations, ranking.rows(findings, order[:_ROWS])
    if not rows:
        return
    seen = [phrases.clip(phrases.observation(verdicts[index].observation), _WIDTH - 30) for index in order[:_ROWS]]
    header, *lines = tables.aligned(
        [[*rows[0], "observation"], *([*row.values(), text] for row, text in zip(rows, seen, strict=True))]
    )
    judged = ranking.each_judged(findings)
    marks = [_mark(verdicts[index], style) if judged else "" for index in order[:_ROWS]]
    yield ("        " if judged else "  ") + header
    yield from (f"  {mark}{line}" for mark, line in zip(marks, lines, strict=True))
    if rest := order[_ROWS:]:
        yield f"  … and {len(rest):,} more{ranking.leaking(findings, rest)}; --json lists all"


def _mark(verdict: Verdict, style: Style) -> str:
    return (style.paint("ok  ", "good") if verdict.opaque else style.paint("LEAK", "bad")) + "  "


def _worst(findings: Findings, order: list[int], style: Style) -> Iterator[str]:
    """Yields both sides of the worst observation that has a secret one."""
    model, verdicts = findings.model, findings.observations
    worst = next((verdicts[index] for index in order if verdicts[index].secret), None)
    if not worst:
        return
    yield f"{style.paint(ranking.title(findings) + ':')} {phrases.clip(phrases.observation(worst.observation), _WIDTH)}"
    if model.attacker and worst.leakage:
        yield f"  the attacker holds {phrases.clip(', '.join(model.attacker), _WIDTH - 20)}"
    for name, side, other in ("secret", worst.secret, worst.public), ("public", worst.public, worst.secret):
        first, *more = (
            _side(model, side, other) if side else [f"no run {phrases.shows(findings.question)} this observation"]
        )
        yield f"  {name}  {first}"
        yield from (f"          {line}" for line in more)


def _side(model: Model, side: Side, other: Side | None) -> Iterator[str]:
    """Yields a side's witness, weight and posterior."""
    yield f"run        {phrases.clip(witnesses.describe(model, side.witness), 2 * _WIDTH) or '(nothing fires)'}"
    if not side.weight:
        return
    yield f"weight     {phrases.number(side.weight)}"
    if model.attacker:
        lines = _expectations(model, side, other) if side.paulis else _mixture(model, side)
        joint = "         " + (" " if side.paulis else "+")
        yield from (f"{joint if i else 'posterior '} {line}" for i, line in enumerate(lines))


def _mixture(model: Model, side: Side) -> Iterator[str]:
    """Yields the first few states of a posterior, each with its share."""
    for term in side.state[:_TERMS]:
        share = "" if term.weight == 1 else f"{phrases.number(term.weight)}  "
        yield share + phrases.clip(posteriors.state(model, term.stabilizers), _WIDTH - 25)
    if len(side.state) > _TERMS:
        yield count(len(side.state) - _TERMS, "more term")


def _expectations(model: Model, side: Side, other: Side | None) -> Iterator[str]:
    """Yields the few expectation values of a posterior that differ most from those of the other side."""
    values = posteriors.expectations(side, other)
    if not values:
        yield posteriors.of_qubits((), len(model.attacker))
    yield from (f"<{string}> {phrases.equals(value)}" for string, value in values[:_TERMS])
    if len(values) > _TERMS:
        yield f"and {count(len(values) - _TERMS, 'more expectation value')}"
