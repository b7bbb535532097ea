"""What `enforce` returns."""

from dataclasses import dataclass, field
from fractions import Fraction

from ..model.question import Policy
from ..model.runs import Run
from ..rationals import to_text
from ..verification.results import Result, Verdict

Names = tuple[str, ...]


@dataclass(frozen=True)
class Round:
    """A violation and what was done about it. `hitting_sets` is None unless the violation is structural."""

    update: Policy
    hitting_sets: tuple[Names, ...] | None
    # Not part of the public API: the evidence.
    shown_by: Result = field(repr=False)
    sets: tuple[Names, ...] | None = field(repr=False)
    smtlib: str | None = field(repr=False)

    @property
    def violation(self) -> Verdict:
        return self.shown_by.observations[0]

    def to_json(self) -> dict[str, object]:
        violation = self.violation
        return {
            "observation": violation.observation.to_json(),
            "leakage": violation.leakage and violation.leakage.to_json(),
            "hitting_sets": None if self.hitting_sets is None else list(map(list, self.hitting_sets)),
            "update": self.update.to_json(),
        }


@dataclass(frozen=True)
class Repair:
    """If a policy was found, `closed_loop` judges the model under it. If not, `reason` says why."""

    before: Result = field(repr=False)
    rounds: tuple[Round, ...]
    closed_loop: Result | None = field(default=None, repr=False)
    cost: Fraction | None = None
    reason: str | None = None
    reached: tuple[Run, ...] = field(default=(), repr=False)  # a witness for each `must_reach`

    @property
    def found(self) -> bool:
        return self.closed_loop is not None

    @property
    def policy(self) -> Policy | None:
        return self.closed_loop.question.policy if self.closed_loop else None

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(self.before.warnings + (self.closed_loop.warnings if self.closed_loop else ())))

    def to_json(self) -> dict[str, object]:
        """What `--json` prints."""
        return {
            "found": self.found,
            "policy": self.policy and self.policy.to_json(),
            "cost": None if self.cost is None else to_text(self.cost),
            "rounds": [each.to_json() for each in self.rounds],
            "closed_loop": self.closed_loop and self.closed_loop.to_json(),
        } | ({} if self.found else {"reason": self.reason})

    def _repr_html_(self) -> str:
        from ..report.notebook import fragment

        return fragment(self)
