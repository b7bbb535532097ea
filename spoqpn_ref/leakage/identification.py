"""How well the attacker can name the joint value of some bits and counters."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from math import log2

from ..surds import Real
from .distance import Distance

JointValue = tuple[int, ...]  # a number for each name that is identified


@dataclass(frozen=True)
class Identification:
    """The attacker's best chance of naming the value, with its whole view and with nothing seen.

    `table[v][g]` is the share of the weight in which the value is v and the measurement that was found names g.
    """

    guess: Distance
    prior: Distance
    table: Mapping[JointValue, Mapping[JointValue, Real]] = field(default_factory=dict, repr=False, hash=False)
    # Not part of the public API: for each observation, the proof of its bounds.
    entries: tuple[object, ...] = field(default=(), repr=False, compare=False)

    @property
    def bits(self) -> float:
        """The min-entropy that leaks, log2(guess / prior). It is for display, and decides nothing."""
        ratio = (self.guess.lower + self.guess.upper) / (self.prior.lower + self.prior.upper)
        return max(0.0, log2(ratio))

    def evidence(self) -> list[object]:
        return list(self.entries)

    def to_json(self) -> dict[str, object]:
        return {"guess": self.guess.to_json(), "prior": self.prior.to_json()}
