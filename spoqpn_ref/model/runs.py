"""One configuration, written in an order that replays."""

from dataclasses import dataclass
from typing import NamedTuple


class Setting(int):
    """An outcome in a model that is not a stabilizer model: the value that a step gives to a control bit."""

    bit: str

    def __new__(cls, bit: str, value: int) -> "Setting":
        setting = super().__new__(cls, value)
        setting.bit = bit
        return setting

    def __reduce__(self) -> tuple[type["Setting"], tuple[str, int]]:
        return Setting, (self.bit, int(self))

    def __str__(self) -> str:
        return f"{self.bit}={int(self)}"


class Step(NamedTuple):
    """A transition or a mask, with one outcome for each measurement, noise, MIX and COIN that it executed."""

    name: str
    outcomes: tuple[int, ...] = ()

    def __str__(self) -> str:
        return f"{self.name}({','.join(map(str, self.outcomes))})" if self.outcomes else self.name


@dataclass(frozen=True)
class Run:
    """The outcomes of `prepare`, and then the steps of one configuration."""

    prepare: tuple[int, ...]  # the outcomes of `prepare`
    steps: tuple[Step, ...]
    masks: tuple[Step, ...] = ()  # the masks that then acted; no part of a witness

    @classmethod
    def parse(cls, witness: str, masks: str = "") -> "Run":
        """Reads back what a bundle holds, once the auditor has accepted it."""
        steps = _steps(witness)
        if steps and not steps[0].name:
            return cls(steps[0].outcomes, steps[1:], _steps(masks))
        return cls((), steps, _steps(masks))

    def __str__(self) -> str:
        start = [Step("", self.prepare)] if self.prepare else []
        return "; ".join(map(str, [*start, *self.steps]))


def _steps(text: str) -> tuple[Step, ...]:
    """Undoes `str` on steps that are joined by "; "."""
    parts = (step.removesuffix(")").partition("(") for step in text.split("; ") if step)
    return tuple(Step(name, tuple(map(_outcome, filter(None, outcomes.split(","))))) for name, _, outcomes in parts)


def _outcome(text: str) -> int:
    """Undoes `str` on an outcome, which may be a `Setting`."""
    bit, _, value = text.rpartition("=")
    return Setting(bit, int(value)) if bit else int(value)
