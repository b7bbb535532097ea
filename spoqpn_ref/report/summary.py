"""The verdict, the question and the table of observations."""

from collections.abc import Collection, Sequence

from ..language.wording import count
from ..model.caveats import Caveat
from ..model.net import Model
from ..model.pomset import Pomset
from ..terminal import caveats, headlines, phrases, ranking
from ..verification.results import Findings, Verdict
from .markup import Content, Markup, facts, join, note, table, tag
from .subject import Subject

_WIDTH = 240
_WARNINGS = 5
_SOURCE = 20_000  # characters
_REGISTERS = 12


def verdict(subject: Subject) -> Markup:
    """The box at the top: the headline, what it means, and its caveats."""
    findings = subject.findings
    good = findings.opaque is not False and not (subject.search and subject.search.reason)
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
    sentences = (f" {phrases.clip(part, 4 * _WIDTH).removesuffix('.')}." for part in parts)
    return tag("p", tag("b", f"{kind}: {shown.name}."), sentences)


def _headline(subject: Subject) -> str:
    if subject.findings.opaque is None:
        return headlines.figures(subject.findings)
    search, said = subject.search, headlines.verdict(subject.findings)
    if search and (search.reason or search.rounds):
        return "No policy found" if search.reason else "Repaired"
    return "Already opaque" if search and said == "opaque" else said.capitalize()


def _outcome(subject: Subject) -> str | None:
    """A sentence on how a repair went; None for a result."""
    search = subject.search
    if search and search.reason:
        return f" {phrases.clip(search.reason, 4 * _WIDTH)}."
    if search and search.rounds and search.before:
        return f" Without the policy below, the {headlines.measure(subject.findings)} is {search.before}."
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
    findings, search = subject.findings, subject.search
    model, asked = findings.model, findings.question
    attacker: Content = "sees the labels " + ("in sequence" if asked.observer == "log" else "in causal order")
    if model.attacker and not asked.classical:
        attacker = attacker, ", and reads ", registers(model.attacker)
    # A repair always has a policy, so that is no departure.
    parts = subject.audit.departures if subject.audit else ()
    departures = ", ".join(part for part in parts if not (search and part == "policy"))
    shown = [each.finding for each in (*findings.caveats, *findings.notes)]
    warnings = [warning for warning in findings.warnings if not warning.startswith(tuple(shown))]
    rows = [
        *headlines.asked(findings),
        ("cost", phrases.exact(search.cost) if search and search.cost is not None else None),
        ("identify", headlines.identified(findings)),
        *headlines.probabilities(findings),
        ("note", departures and f"the question is not the model's own; it differs in {departures}"),
        *(("warning", warning) for warning in warnings[:_WARNINGS]),
    ]
    texts = ((_capital(title), phrases.clip(text, 4 * _WIDTH)) for title, text in rows if text)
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
    return f"observation-{index}"


def observation(pomset: Pomset) -> Markup:
    return code(phrases.observation(pomset))


def registers(names: Sequence[str]) -> Markup:
    """A list of names, shortened if it is long."""
    if len(names) <= _REGISTERS:
        return code(", ".join(names))
    return join(code(", ".join([*names[:3], "…", names[-1]])), f" ({count(len(names), 'register')})")


def bra_ket(text: str) -> Markup:
    return code(text.replace("<", "⟨").replace(">", "⟩"))


def code(text: str) -> Markup:
    return tag("code", phrases.clip(text, _WIDTH))


def source(model: Model) -> Markup:
    """The model's text, folded away."""
    text = model.source.text
    shown = tag("pre", text[:_SOURCE]), left_out(len(text) - _SOURCE, "character")
    return tag("details", tag("summary", "The model's text"), shown)


def left_out(number: int, noun: str, remark: str = "") -> Markup | None:
    """A note that so many things are not shown; None if there are none."""
    return note(f"Left out: {count(number, f'more {noun}')}{remark}.") if number > 0 else None
