"""The verdict, the question and the table of observations."""

from collections.abc import Collection

from ..model.caveats import Caveat
from ..model.net import Model
from ..terminal import caveats, headlines, phrases, ranking
from ..verification.results import Findings, Verdict
from .markup import Content, Markup, code, facts, folded, join, left_out, note, observation, registers, table, tag
from .subject import Subject

_WIDTH = 960  # characters of a sentence or a fact
_WARNINGS = 5
_SOURCE = 20_000  # characters


def verdict(subject: Subject) -> Markup:
    """The box at the top: the headline, what it means, and its caveats."""
    findings = subject.findings
    good = findings.opaque is not False and not (subject.repair and subject.repair.reason)
    doubtful = headlines.nothing_judged(findings) or findings.caveats
    headline = tag("strong", _headline(subject), headlines.reach(findings))
    return tag(
        f"div.verdict.{'bad' if not good else 'doubtful' if doubtful else 'good'}",
        tag("p.headline", headline, " ", tag("span", headlines.comparison(findings, "ε ="))),
        tag("p", _meaning(findings), _outcome(subject)),
        (caveat("Caveat", findings.model, each) for each in findings.caveats),
        (caveat("Note", findings.model, each) for each in findings.notes),
    )


def caveat(kind: str, model: Model, shown: Caveat) -> Markup:
    """A caveat or a note as a paragraph: its name, its finding, its example and its remedy."""
    parts = filter(None, [_capital(shown.finding), caveats.example(model, shown), shown.remedy])
    sentences = (f" {phrases.clip(part, _WIDTH).removesuffix('.')}." for part in parts)
    return tag("p", tag("b", f"{kind}: {shown.name}."), sentences)


def _headline(subject: Subject) -> str:
    """The verdict in a word or two, or the figures where there is no secret."""
    if subject.findings.opaque is None:
        return headlines.figures(subject.findings)
    repair, said = subject.repair, headlines.verdict(subject.findings)
    if repair and (repair.reason or repair.rounds):
        return "No policy found" if repair.reason else "Repaired"
    return "Already opaque" if repair and said == "opaque" else said.capitalize()


def _outcome(subject: Subject) -> str | None:
    """A sentence on how a repair went; None for a result."""
    repair = subject.repair
    if repair and repair.reason:
        return f" {phrases.clip(repair.reason, _WIDTH)}."
    if repair and repair.rounds and repair.before:
        return f" Without the policy below, the {headlines.measure(subject.findings)} is {repair.before}."
    return None


def _meaning(findings: Findings) -> str:
    """What the verdict means for the attacker, in a sentence or two."""
    if findings.opaque is None:
        return "The model has no secret, so there is no verdict."
    logs = f"{headlines.logs(findings).capitalize()}."
    if findings.overall:
        return f"From all that it sees, the attacker's best guess is {headlines.guess(findings)}. {logs}"
    secret = [each for each in findings.observations if each.secret]
    if not (findings.leakage and secret and all(each.public for each in secret)):
        return logs
    if findings.leakage.upper == 0:
        states = " Given the log, both sides leave the attacker the same state." if findings.model.attacker else ""
        return logs + states
    worst = max((each.leakage for each in secret if each.leakage), key=lambda leakage: leakage.upper)
    log = "the worst log found" if findings.question.depth == "all" else "the worst log"
    return f"{logs} Given {log} and even odds, the best guess is {headlines.right(findings, phrases.success(worst))}."


def question(subject: Subject) -> Markup:
    """The facts about the question, with the probabilities and the warnings."""
    findings, repair = subject.findings, subject.repair
    model, asked = findings.model, findings.question
    attacker: Content = "sees the labels " + ("in sequence" if asked.observer == "log" else "in causal order")
    if model.attacker and not asked.classical:
        attacker = attacker, ", and reads ", registers(model.attacker)
    # A repair always has a policy, so that is no departure.
    parts = subject.audit.departures if subject.audit else ()
    departures = ", ".join(part for part in parts if not (repair and part == "policy"))
    shown = [each.finding for each in (*findings.caveats, *findings.notes)]
    warnings = [warning for warning in findings.warnings if not warning.startswith(tuple(shown))]
    rows = [
        *headlines.asked(findings),
        ("cost", phrases.exact(repair.cost) if repair and repair.cost is not None else None),
        ("identify", headlines.identified(findings)),
        *headlines.probabilities(findings),
        ("note", departures and f"the question is not the model's own; it differs in {departures}"),
        *(("warning", warning) for warning in warnings[:_WARNINGS]),
    ]
    texts = ((_capital(title), phrases.clip(text, _WIDTH)) for title, text in rows if text)
    return join(
        facts([("Secret", model.secret_text and code(model.secret_text)), ("Attacker", attacker), *texts]),
        left_out(len(warnings) - _WARNINGS, "warning"),
    )


def observations(subject: Subject, rows: int, linked: Collection[int] = ()) -> Markup:
    """The table of the worst `rows`, and of any further down that are `linked` to a section of their own."""
    findings, order = subject.findings, subject.order
    if not order:
        return note(f"No run {phrases.shows(findings.question)} an observation that was asked about.")
    shown = order[:rows] + [index for index in order[rows:] if index in linked]
    rest = [index for index in order[rows:] if index not in linked]
    judged = ranking.each_judged(findings)
    cells = (
        _row(findings.observations[index], numbers, f"#{anchor(index)}" if index in linked else None, judged)
        for index, numbers in zip(shown, ranking.rows(findings, shown), strict=True)
    )
    remark = f"{ranking.leaking(findings, rest)}. The JSON result lists all"
    return join(table(list(cells)), left_out(len(rest), "observation", remark))


def _row(verdict: Verdict, numbers: dict[str, str], link: str | None, judged: bool) -> dict[str, Content]:
    """One observation's cells. Only one that is `judged` by itself has a verdict, and a bar for its leakage."""
    seen, tone = observation(verdict.observation), "good" if verdict.opaque else "bad"
    cells: dict[str, Content] = {"Observation": tag("a", seen, href=link) if link else seen}
    if judged:
        cells["Verdict"] = tag(f"b.{tone}", "ok" if verdict.opaque else "leaks")
    cells |= {_capital(title): text for title, text in numbers.items()}
    if verdict.leakage and judged:
        cells["Leakage"] = tag(f"span.bar.{tone}", style=f"--share:{float(verdict.leakage):.0%}"), cells["Leakage"]
    return cells


def _capital(title: str) -> str:
    return title[0].upper() + title[1:]


def anchor(index: int) -> str:
    """The id of an observation's article."""
    return f"observation-{index}"


def source(model: Model) -> Markup:
    """The model's text, folded away."""
    text = model.source.text
    return folded("The model's text", tag("pre", text[:_SOURCE]), left_out(len(text) - _SOURCE, "character"))
