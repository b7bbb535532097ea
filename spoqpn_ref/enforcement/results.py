"""What `enforce` returns."""

from dataclasses import dataclass, field
from fractions import Fraction

from ..leakage.distance import Distance
from ..limits import MAX_NODES, MAX_ROUNDS
from ..model.caveats import Caveat
from ..model.question import Policy
from ..model.runs import Run
from ..notebooks import Displayed
from ..rationals import to_text
from ..verification.results import Result, Verdict

Names = tuple[str, ...]

_FIXED = Caveat(
    "fixed",
    "a policy is a fixed set of disabled transitions and masks",
    "A supervisor that reacts to what it sees may exist even where no policy does",
)


@dataclass(frozen=True)
class Round:
    """A violation and what was done about it. `hitting_sets` is None unless it is structural, and found by `states`."""

    update: Policy
    hitting_sets: tuple[Names, ...] | None
    # Not part of the public API: the evidence.
    shown_by: Result = field(repr=False)
    sets: tuple[Names, ...] | None = field(repr=False)
    smtlib: str | None = field(repr=False)

    @property
    def violation(self) -> Verdict | None:
        """The verdict that this round repairs; None for an overall question, which no single observation violates."""
        return None if self.shown_by.overall else self.shown_by.observations[0]

    @property
    def leakage(self) -> Distance | None:
        return self.shown_by.overall.leakage if self.shown_by.overall else self.shown_by.leakage

    def to_json(self) -> dict[str, object]:
        return {
            "observation": self.violation and self.violation.observation.to_json(),
            "leakage": self.leakage and self.leakage.to_json(),
            "hitting_sets": None if self.hitting_sets is None else list(map(list, self.hitting_sets)),
            "update": self.update.to_json(),
        }


@dataclass(frozen=True)
class Repair(Displayed):
    """The answer of `enforce`. If it found a policy, `closed_loop` judges the model under it. If not, `reason` says
    why.
    """

    before: Result = field(repr=False)
    rounds: tuple[Round, ...]
    closed_loop: Result | None = field(default=None, repr=False)
    cost: Fraction | None = None
    reason: str | None = None
    reached: tuple[Run, ...] = field(default=(), repr=False)  # a witness for each `must_reach`
    limits: tuple[int, int] = field(default=(MAX_ROUNDS, MAX_NODES), repr=False, compare=False)  # that it was given

    @property
    def found(self) -> bool:
        return self.closed_loop is not None

    @property
    def policy(self) -> Policy | None:
        return self.closed_loop.question.policy if self.closed_loop else None

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(self.before.warnings + (self.closed_loop.warnings if self.closed_loop else ())))

    @property
    def caveats(self) -> tuple[Caveat, ...]:
        return (self.closed_loop or self.before).caveats

    @property
    def notes(self) -> tuple[Caveat, ...]:
        return self.closed_loop.notes if self.closed_loop else (_FIXED, *self.before.notes)

    def to_json(self) -> dict[str, object]:
        """What `--json` prints."""
        return {
            "found": self.found,
            "policy": self.policy and self.policy.to_json(),
            "cost": None if self.cost is None else to_text(self.cost),
            "rounds": [each.to_json() for each in self.rounds],
            "closed_loop": self.closed_loop and self.closed_loop.to_json(),
        } | ({} if self.found else {"reason": self.reason})
