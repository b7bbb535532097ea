"""Shows the caveats and notes of an answer, and chooses the words that they allow."""

import sys
from collections.abc import Iterable, Iterator, Sequence
from typing import Protocol

from ..model.caveats import Caveat
from ..model.net import Model
from . import phrases, witnesses
from .console import Style, Tone, one_line

_WIDTH = 200


class Answer(Protocol):
    """What every kind of answer has."""

    @property
    def warnings(self) -> tuple[str, ...]: ...

    @property
    def caveats(self) -> tuple[Caveat, ...]: ...

    @property
    def notes(self) -> tuple[Caveat, ...]: ...

    def to_json(self) -> dict[str, object]: ...


def tone(passed: bool | None, caveats: Sequence[Caveat] = ()) -> Tone:
    """How to colour a verdict, if there is one. A pass with a caveat is not shown as good."""
    if passed is None:
        return "neutral"
    return "bad" if not passed else "doubtful" if caveats else "good"


def beside(caveats: Iterable[Caveat]) -> str:
    """The end of a headline, such as " (caveats: choices, cut)"; empty without any."""
    names = list(dict.fromkeys(caveat.name for caveat in caveats))
    return f" (caveat{'s' * (len(names) > 1)}: {', '.join(names)})" if names else ""


def lines(model: Model, caveats: Sequence[Caveat], notes: Sequence[Caveat], style: Style) -> Iterator[str]:
    """The block under a headline: each one's name and finding, then its example and its remedy."""
    width = max((len(each.name) for each in (*caveats, *notes)), default=0)
    for sign, group in ("!", caveats), ("-", notes):
        for each in group:
            title = f"{sign} {each.name:{width}}"
            yield f"  {style.paint(title, 'doubtful') if group is caveats else title}  {one_line(each.finding)}"
            yield from (f"    {'':{width}}  {one_line(text)}" for text in (example(model, each), each.remedy) if text)


def example(model: Model, caveat: Caveat) -> str:
    """A sentence with the caveat's example; empty if it has none."""
    run = caveat.example and witnesses.describe(model, caveat.example)
    return f"For example, after {phrases.clip(run, _WIDTH)}" if run else ""


def share_word(qualifiers: Iterable[Caveat]) -> str:
    """What to call a figure under these caveats and notes: "chance" only if it is one."""
    return "chance" if all(each.name in ("imported", "deeper", "fixed") for each in qualifiers) else "share"


def to_warn(answer: Answer, *, shown: bool) -> list[str]:
    """The lines for standard error. `shown` says that standard output has the caveats; a terminal gets them once."""
    if not shown:
        missing = (each for each in answer.caveats if not any(each.finding in warning for warning in answer.warnings))
        return [*answer.warnings, *(f"{each.name}: {each}" for each in missing)]
    repeated = answer.caveats + answer.notes if sys.stdout.isatty() else ()
    return [warning for warning in answer.warnings if not any(each.finding in warning for each in repeated)]
