"""A secret and a public run side by side, each with its side's posterior."""

from ..model.net import Model
from ..model.runs import Run
from ..posterior.sides import Side
from ..terminal import phrases, posteriors, witnesses
from ..verification.results import Verdict
from .markup import Content, Markup, bra_ket, code, join, left_out, note, registers, tag

_STEPS = 20
_TERMS = 6
_STABILIZERS = 8


def sides(model: Model, verdict: Verdict) -> Markup:
    """Both sides of an observation in columns, with a key."""
    secret, public = verdict.secret, verdict.public
    key: list[Content] = []
    if any(step.outcomes for side in (secret, public) if side for step, _ in witnesses.folded(model, side.witness)):
        outcomes = "the outcomes of its measurements and coins, and any noise that struck"
        key.append(f"After a step come {outcomes if model.stabilizer else 'the bits with which it steers the run'}. ")
    weighed = any(side and side.weight for side in (secret, public))
    qubits = [name for name in model.attacker if name not in model.bits]
    if model.attacker and any(side and side.paulis for side in (secret, public)):
        key.append("A posterior is given by its expectation values that are not 0")
        key += [", with a letter for each of ", registers(model.attacker), ". "] if len(model.attacker) > 1 else [". "]
    elif len(qubits) > 1 and weighed:
        key += ["A state is given by its stabilizers, with a letter for each of ", registers(qubits), ". "]
    if len(qubits) < len(model.attacker) and weighed:
        key.append("For a bit, Z is +1 at 0 and −1 at 1.")
    columns = _column(model, "secret", secret, public), _column(model, "public", public, secret)
    return join(tag("div.sides", columns if model.has_secret else columns[1]), note(key) if key else None)


def _column(model: Model, name: str, side: Side | None, other: Side | None) -> Markup:
    """One side's run, weight and posterior."""
    if not side:
        return tag(f"div.{name}", tag("h4", f"No {name} run"), note("None shows this observation."))
    kind = f"{name} " * model.has_secret
    parts: list[Content] = [tag("h4", f"A {kind}run"), _run(model, side.witness, other.witness if other else None)]
    if side.weight:
        parts.append(note(f"All {kind or 'such '}runs together have weight {phrases.number(side.weight)}."))
        if model.attacker:
            parts += [
                tag("h4", f"The {kind}posterior"),
                (_expectations if side.paulis else _mixture)(model, side, other),
            ]
    return tag(f"div.{name}", parts)


def _run(model: Model, run: Run, other: Run | None) -> Markup:
    """A run as a list of steps with their labels. Steps that the other run lacks are bold."""
    shared = {step for step, _ in witnesses.folded(model, other or run)}
    items = []
    for step, times in witnesses.folded(model, run):
        name = code(phrases.clip(str(step), 90))
        written = tag("span", name if step in shared else tag("b", name), f" × {times:,}" if times > 1 else None)
        items.append(tag("li", written, tag("span.note", phrases.clip(step.label, 36) or "silent")))
    if len(items) > _STEPS:
        items[_STEPS - 5 : -4] = [tag("li.note", f"… {len(items) - _STEPS + 1:,} lines left out")]
    return tag("ol", items) if items else note("Nothing fires.")


def _expectations(model: Model, side: Side, other: Side | None) -> Markup:
    """A posterior as a list of expectation values."""
    values = posteriors.expectations(side, other)
    items = [tag("li", bra_ket(f"<{string}>"), tag("span", phrases.number(value))) for string, value in values[:_TERMS]]
    mixed = tag("li", code(posteriors.of_qubits((), len(model.attacker))))
    return join(tag("ul", items or mixed), left_out(len(values) - _TERMS, "value"))


def _mixture(model: Model, side: Side, other: Side | None) -> Markup:
    """A posterior as a list of weighted states."""
    terms = sorted(side.state, key=lambda term: -term.weight)
    elsewhere = {row for term in other.state for row in term.stabilizers} if other else set()
    # Long lists mostly agree, so they start with what differs.
    lists = [sorted(term.stabilizers, key=lambda row: row in elsewhere) for term in terms[:_TERMS]]
    items = [
        tag("li", _state(model, rows), tag("span", phrases.number(term.weight)))
        for term, rows in zip(terms, lists, strict=False)
    ]
    return join(tag("ul", items), left_out(len(terms) - _TERMS, "term"))


def _state(model: Model, stabilizers: list[str]) -> Markup:
    """One stabilizer state: in a line or, for many qubits, with a line for each stabilizer."""
    values, rows = posteriors.split(model, stabilizers)
    if len(model.attacker) - len(values) <= _STABILIZERS or not rows:
        return bra_ket(posteriors.state(model, stabilizers))
    lines = filter(None, [" ".join(values), *rows[:_STABILIZERS]])
    return tag("div.stabilizers", map(code, lines), left_out(len(rows) - _STABILIZERS, "stabilizer"))
