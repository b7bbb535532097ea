"""What is asked of a model."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, NamedTuple

from ..rationals import to_text
from .conditions import Atom, Condition
from .pomset import Pomset

Observer = Literal["causal", "log"]
Engine = Literal["states", "paulis"]
EngineChoice = Literal["states", "paulis", "fastest"]
Scheduler = Literal["random"]


@dataclass(frozen=True)
class Policy:
    """Disabled transitions, and masks with their strengths (above 0), each in the model's order."""

    disable: tuple[str, ...] = ()
    masks: tuple[tuple[str, Fraction], ...] = ()

    def to_json(self) -> dict[str, object]:
        return {"disable": list(self.disable), "masks": {name: to_text(strength) for name, strength in self.masks}}


class Probability(NamedTuple):
    """The share of the weight where `given` holds in which `of` holds too."""

    name: str
    of: Condition
    given: Condition
    of_text: str
    given_text: str


@dataclass(frozen=True)
class Question:
    """What is asked of a model.

    At most one of `observations` and `depth` is set; with neither, every observation is judged.
    """

    epsilon: Fraction = Fraction(0)
    observations: tuple[Pomset, ...] | None = None
    depth: int | Literal["all"] | None = None
    stop_before: tuple[str, ...] = ()
    robust: bool = False
    classical: bool = False
    policy: Policy | None = None
    finished: bool = False
    overall: bool = False
    probabilities: tuple[Probability, ...] = ()
    observer: Observer = "causal"
    engine: EngineChoice | None = None  # None is the fastest of those that give all that the model allows
    scheduler: Scheduler | None = None  # None counts every way to resolve a choice in full
    identify: tuple[str, ...] = ()  # the bits and counters whose joint value the attacker is to name

    @property
    def asks_figures(self) -> bool:
        """Whether it asks for a share of the whole weight, which a reader may take for a chance."""
        return self.overall or bool(self.probabilities or self.identify)

    @property
    def only_finished(self) -> bool:
        """Whether only finished configurations count. Without a list, a sum over logs would count a run's prefixes."""
        return self.finished or bool(self.scheduler) or (self.observations is None and self.asks_figures)

    @property
    def impossible(self) -> str:
        """What may be said of an observation that no run that counts shows."""
        return "ends no run" if self.only_finished else "cannot happen"

    @property
    def suits_every_depth(self) -> bool:
        """Whether the rest of it can be asked with `depth = "all"`."""
        return not (self.finished or self.asks_figures or self.scheduler or self.engine == "paulis")

    @property
    def conditions(self) -> list[Condition]:
        """What must still be known where a run ends: the conditions of the probabilities, and what is identified."""
        asked = [condition for each in self.probabilities for condition in (each.of, each.given)]
        return asked + [Atom("bit", (name,)) for name in self.identify]

    @property
    def never_fire(self) -> frozenset[str]:
        """The transitions that `stop_before` or the policy takes out."""
        return frozenset(self.stop_before + (self.policy.disable if self.policy else ()))
