"""What a notebook shows. It has no pictures, so it needs no extra."""

from ..enforcement.results import Repair
from ..terminal import ranking
from ..verification.results import Result
from . import summary
from .guesses import guesses
from .markup import Content, notebook_cell, observation, tag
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
        summary.verdict(subject),
        summary.question(subject),
        subject.repair and rounds(subject.repair),
        summary.observations(subject, _ROWS),
        odds(findings) if findings.overall else None,
        guesses(findings),
    ]
    for index in subject.featured[:1]:
        worst = findings.observations[index]
        title = tag("p", ranking.title(findings), ": ", observation(worst.observation))
        parts += [title, sides(findings.model, worst)]
    return notebook_cell(findings.model.name, ["text.css"], parts)
