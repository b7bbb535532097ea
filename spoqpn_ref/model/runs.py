"""One configuration, written in an order that replays."""

from dataclasses import dataclass
from typing import NamedTuple


class Step(NamedTuple):
    """A transition or a mask, with one outcome for each measurement, noise, MIX and COIN that it executed."""

    name: str
    outcomes: tuple[int, ...] = ()

    def __str__(self) -> str:
        return f"{self.name}({','.join(map(str, self.outcomes))})" if self.outcomes else self.name


@dataclass(frozen=True)
class Run:
    prepare: tuple[int, ...]  # the outcomes of `prepare`
    steps: tuple[Step, ...]
    masks: tuple[Step, ...] = ()  # the masks that then acted; no part of a witness

    def __str__(self) -> str:
        start = [Step("", self.prepare)] if self.prepare else []
        return "; ".join(map(str, [*start, *self.steps]))
