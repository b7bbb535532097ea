"""The whole page. It needs the `report` extra."""

from collections.abc import Iterator
from dataclasses import replace

from ..enforcement.results import Repair
from ..language.wording import count
from ..progress import Progress
from ..terminal import headlines, ranking, shell
from ..verification.results import Findings, Result
from . import summary
from .curves import curves
from .details import details
from .diagrams import prove_drawn, zx_diagrams
from .guesses import guesses
from .markup import Content, Markup, document, facts, folded, join, note, section, tag
from .net import net
from .odds import odds
from .rounds import rounds
from .subject import Json, Subject, judged, of_answer

_ROWS = 25
_VIOLATIONS = 2
_ENDLESS = {
    True: "The verdict is for every observation, and not just these. ",
    False: "The verifier gives a violation with the fewest events; that none is shorter is no claim of a bundle. ",
}
_FOOTER = (
    "Verdicts and fractions are exact. Heat maps, curves and measurements are worked out in floating point for "
    "display: they are approximate, and no verdict comes from them."
)
_KEYS = {
    "no secret": "Each log has its share of the weight that counts.",
    "classical": "An observation leaks if secret runs show it and no public run does.",
    "plain": "Leakage L is the trace distance of the attacker's states after secret and after public runs. At even "
    "odds, the best guess is {right}. The real odds are the weight of the secret runs against "
    "that of the public ones; L ignores them.",
    "overall": "Each log has a {share} if the run is secret, and one if it is public. Its odds also reflect how likely "
    "the secret is. What the attacker's registers add, if it has any, is the leakage given the log.",
}


def answer_page(answer: Result | Repair, progress: Progress, *, zx: bool) -> str:
    """The page of an answer that has no bundle. With `zx`, it proves the terms that it draws."""
    subject = of_answer(answer)
    return page(replace(subject, zx=prove_drawn(judged(answer), subject, progress)) if zx else subject, progress)


def certified_page(answer: Result | Repair, progress: Progress, bundle: Json, bundle_name: str) -> str:
    """The page of an answer whose bundle has just been written, and is yet to be audited."""
    evidence = bundle["evidence"]
    subject = replace(of_answer(answer), zx=evidence["zx"], bundle_name=bundle_name, formal="kernel" in evidence)
    return page(subject, progress)


def page(subject: Subject, progress: Progress) -> str:
    """The whole page, as text."""
    findings, repair = subject.findings, subject.repair
    model, question = findings.model, findings.question
    status = tag("a", "accepted by the auditor" if subject.audit else "not audited", href="#audit")
    header = summary.verdict(subject), summary.question(subject)
    sections = [
        repair and section("repair", "The repair", rounds(repair), curves(findings, progress)),
        section("odds", "What the logs give away", odds(findings) if _shows_odds(findings) else None),
        section("identify", "What the attacker names", guesses(findings)),
        section("observations", _title(findings), _observations(subject)),
        section("net", "The net", net(model, question), summary.source(model)),
        section("details", "A closer look", *_details(subject)),
        section("zx", "ZX proofs", zx_diagrams(subject)),
        section("audit", "Audit", _audit(subject)),
    ]
    return document(model.name, "Opacity report", status, header, sections, _FOOTER)


def _shows_odds(findings: Findings) -> bool:
    """Whether to draw the odds of the logs. Their shares add up only over finished runs, or over a list."""
    question = findings.question
    leaking = any(caveat.name == "odds" for caveat in findings.caveats)
    return bool(question.overall or (leaking and (question.only_finished or question.observations)))


def _title(findings: Findings) -> str:
    """The title of the table of observations, which says how it is ordered."""
    observations = "Observations under the policy" if findings.question.policy else "Observations"
    if findings.question.depth == "all":
        return f"{observations}: {'the worst found' if findings.opaque else 'a violation'}"
    return f"{observations}, {ranking.title(findings).lower()} first"


def _observations(subject: Subject) -> Markup:
    """The table of observations, with its key."""
    question = subject.findings.question
    kind = "classical" if question.classical else "overall" if question.overall else "plain"
    key = _KEYS[kind if subject.findings.model.has_secret else "no secret"]
    key = key.format(share=headlines.share_word(subject.findings), right=headlines.right(subject.findings, "(1 + L)/2"))
    robust = " The robust bound holds whatever the priors of the choices." if question.robust else None
    endless = _ENDLESS[bool(subject.findings.opaque)] if question.depth == "all" else None
    return join(summary.observations(subject, _ROWS, subject.featured), note(endless, key, robust))


def _details(subject: Subject) -> Iterator[Markup]:
    """Yields the articles on the first violations of a repair, and on the featured observations."""
    findings = subject.findings
    for number, each in enumerate(subject.repair.rounds[:_VIOLATIONS] if subject.repair else (), 1):
        if each.violation:
            yield details(findings, each.violation, f"Round {number}: ", f"round-{number}")
    context = "Under the policy: " if findings.question.policy else ""
    for index in subject.featured:
        yield details(findings, findings.observations[index], context, summary.anchor(index))


def _audit(subject: Subject) -> Content:
    """Says whether the claims have been audited, and how to do that."""
    audit = subject.audit
    if subject.repair and subject.repair.reason:
        return tag("p", "Without a policy there is no bundle, so nothing on this page has been audited.")
    command = shell.command("spoqpn-audit", subject.bundle_name or "bundle.json") + " --formal" * subject.formal
    if not audit:
        step = "run" if subject.bundle_name else join("write a bundle with ", tag("code", "--emit-cert"), ", then run")
        advice = tag("p", "This page shows the verifier's answer. For an independent check of it, ", step, ":")
        return advice, tag("pre", command)
    checked = f"{count(len(audit.obligations), 'obligation')} checked; the auditor's parts: {', '.join(audit.parts)}"
    accepted = tag("b.good", "Accepted.")
    return (
        tag("p", accepted, " The auditor checked every claim of the bundle against the model's text."),
        folded(checked, facts(audit.obligations.items())),
        tag("p", "A page can be edited, so the proof is the bundle. To check it yourself, run:"),
        tag("pre", command),
        note("The bundle's SHA-256 is ", tag("code", audit.sha256), "."),
    )
