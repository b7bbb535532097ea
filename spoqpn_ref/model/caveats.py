"""Why a true result may mislead. docs/questions.md explains each caveat."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from ..surds import Real
from .runs import Run

Name = Literal["odds", "vacuous", "unsettled", "choices", "cut", "listed"]


class Sign(NamedTuple):
    """What a graph shows of a caveat, before it is put into words."""

    name: Name
    example: Run | None = None  # a shortest run that shows it
    certain: bool = True  # False if the graph only cannot rule it out
    share: Real | None = None  # of the weight that it concerns, where that is known
    transitions: tuple[str, ...] = ()  # those that the message should name


@dataclass(frozen=True)
class Caveat:
    """What a reader of a result must know beside its verdict, and what to do about it."""

    name: str
    finding: str
    remedy: str = ""
    example: Run | None = None

    def __str__(self) -> str:
        return f"{self.finding}. {self.remedy}" if self.remedy else self.finding
