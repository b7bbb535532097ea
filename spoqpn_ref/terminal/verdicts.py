"""A result at a glance: the verdict, the observations worst first, and the worst one in full."""

from collections.abc import Iterator, Sequence

from ..language.wording import count
from ..posterior.sides import Side
from ..rationals import display
from ..verification.results import Result, Verdict
from . import phrases
from .console import Style, one_line

_ROWS = 10
_TERMS = 4
_WIDTH = 100


def describe(result: Result, style: Style) -> str:
    paragraphs = [_summary(result, style), _table(result, style), _worst(result, style)]
    return "\n\n".join(filter(None, map("\n".join, paragraphs))) + "\n"


def _summary(result: Result, style: Style) -> Iterator[str]:
    question, model = result.question, result.model
    kind = "CLASSICALLY OPAQUE" if question.classical else "OPAQUE"
    headline = style.good(kind) if result.opaque else style.bad(f"NOT {kind}")
    if result.leakage:
        headline += f", leakage {result.leakage} {'≤' if result.opaque else '>'} epsilon {display(question.epsilon)}"
    yield f"{one_line(model.name)}: {headline}"
    yield f"  secret     {phrases.clip(one_line(model.secret_text), _WIDTH)}"
    yield f"  asked      {phrases.scope(question)}"
    if question.policy:
        yield f"  policy     {phrases.policy(question.policy)}"
    if not question.classical:
        revealing = sum(verdict.secret_only for verdict in result.observations)
        structure = f"not opaque; the log alone reveals the secret in {count(revealing, 'observation')}"
        yield f"  structure  {structure if revealing else 'opaque; the log alone never reveals the secret'}"


def _table(result: Result, style: Style) -> Iterator[str]:
    shown, rest = result.observations[:_ROWS], result.observations[_ROWS:]
    if not shown:
        return
    cells = [_cells(verdict) for verdict in shown]
    header, *rows = _aligned([list(cells[0]), *(list(row.values()) for row in cells)])
    yield f"        {header}"
    for verdict, row in zip(shown, rows, strict=True):
        yield f"  {style.good('ok  ') if verdict.opaque else style.bad('LEAK')}  {row}"
    if rest:
        leaking = sum(not verdict.opaque for verdict in rest)
        yield f"  … and {len(rest):,} more, of which {leaking:,} leak too much; --json lists all"


def _cells(verdict: Verdict) -> dict[str, str]:
    cells = {}
    if verdict.leakage:
        cells["leakage"] = str(verdict.leakage)
        cells["best guess"] = phrases.success(verdict.leakage) if verdict.secret else "-"
    if verdict.robust:
        cells["robust"] = str(verdict.robust)
    cells["runs"] = phrases.sides(verdict) or "none"
    cells["observation"] = phrases.clip(phrases.observation(verdict.observation), _WIDTH - 30)
    return cells


def _aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]


def _worst(result: Result, style: Style) -> Iterator[str]:
    worst = next((verdict for verdict in result.observations if verdict.secret), None)
    if not worst:
        return
    attacker = () if result.question.classical else result.model.attacker
    yield f"{style.bold('Worst:')} {phrases.clip(phrases.observation(worst.observation), _WIDTH)}"
    if attacker:
        yield f"  the attacker holds {phrases.clip(', '.join(attacker), _WIDTH - 20)}"
    for name, side in ("secret", worst.secret), ("public", worst.public):
        first, *more = _side(side, len(attacker)) if side else ["no run shows this observation"]
        yield f"  {name}  {first}"
        yield from (f"          {line}" for line in more)


def _side(side: Side, qubits: int) -> Iterator[str]:
    yield f"run        {phrases.clip(str(side.witness), 2 * _WIDTH) or '(nothing fires)'}"
    if side.state:
        yield f"weight     {display(side.weight)}"
    if qubits:
        for i, term in enumerate(side.state[:_TERMS]):
            share = "" if term.weight == 1 else f"{display(term.weight)}  "
            text = phrases.clip(phrases.state(term.stabilizers, qubits), _WIDTH - 25)
            yield f"{'         + ' if i else 'posterior  '}{share}{text}"
        if len(side.state) > _TERMS:
            yield f"         + {count(len(side.state) - _TERMS, 'more term')}"
