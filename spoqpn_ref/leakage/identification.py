"""How well the attacker can name the joint value of some bits and counters."""

from dataclasses import dataclass, field

from .distance import Distance


@dataclass(frozen=True)
class Identification:
    """The attacker's best chance of naming the value, with its whole view and with nothing seen."""

    guess: Distance
    prior: Distance
    entries: tuple[object, ...] = field(default=(), repr=False, compare=False)

    def evidence(self) -> list[object]:
        return list(self.entries)
