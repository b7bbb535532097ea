"""What is asked of a model."""

from dataclasses import dataclass
from fractions import Fraction

from ..rationals import to_text
from .pomset import Pomset


@dataclass(frozen=True)
class Policy:
    """Disabled transitions, and masks with their strengths (above 0), each in the model's order."""

    disable: tuple[str, ...] = ()
    masks: tuple[tuple[str, Fraction], ...] = ()

    def to_json(self) -> dict[str, object]:
        return {"disable": list(self.disable), "masks": {name: to_text(strength) for name, strength in self.masks}}


@dataclass(frozen=True)
class Question:
    """At most one of `observations` and `depth` is set; with neither, every observation is judged."""

    epsilon: Fraction = Fraction(0)
    observations: tuple[Pomset, ...] | None = None
    depth: int | None = None
    stop_before: tuple[str, ...] = ()
    robust: bool = False
    classical: bool = False
    policy: Policy | None = None

    @property
    def never_fire(self) -> frozenset[str]:
        return frozenset(self.stop_before + (self.policy.disable if self.policy else ()))
