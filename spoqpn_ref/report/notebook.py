"""What a notebook shows. It has no pictures, so it needs no extra."""

from ..enforcement.results import Repair
from ..terminal import phrases, ranking
from ..verification.results import Result
from . import summary
from .guesses import guesses
from .markup import Content, stylesheet, tag
from .odds import odds
from .rounds import rounds
from .sides import sides
from .subject import of_answer

_ROWS = 10


def fragment(answer: Result | Repair) -> str:
    """The HTML that a notebook shows for an answer."""
    subject = of_answer(answer)
    findings = subject.findings
    parts: list[Content] = [
        tag("h4", phrases.clip(findings.model.name, 200)),
        summary.verdict(subject),
        summary.question(subject),
        subject.search and rounds(subject.search),
        summary.observations(subject, _ROWS),
        odds(findings) if findings.overall else None,
        guesses(findings),
    ]
    for index in subject.featured[:1]:
        worst = findings.observations[index]
        title = tag("p", ranking.title(findings), ": ", summary.observation(worst.observation))
        parts += [title, sides(findings.model, worst)]
    return str(tag("div.spoqpn", stylesheet("text.css"), parts))
