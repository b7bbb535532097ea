"""What a notebook shows. It has no pictures, so it needs no extra."""

from ..enforcement.results import Repair
from ..terminal import phrases
from ..verification.results import Result
from . import summary
from .markup import Content, stylesheet, tag
from .rounds import rounds
from .sides import sides
from .subject import of_answer

_ROWS = 10


def fragment(answer: Result | Repair) -> str:
    subject = of_answer(answer)
    parts: list[Content] = [
        tag("h4", phrases.clip(subject.model.name, 200)),
        summary.verdict(subject),
        summary.question(subject),
        subject.search and rounds(subject.search),
        summary.observations(subject, _ROWS),
    ]
    for index in subject.featured()[:1]:
        worst = subject.verdicts[index]
        parts += [tag("p", "Worst: ", summary.observation(worst.observation)), sides(subject.model, worst)]
    return str(tag("div.spoqpn", stylesheet("text.css"), parts))
