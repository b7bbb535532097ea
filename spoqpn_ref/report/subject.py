"""What a page is about, whether it comes from the verifier or from a bundle."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

from ..enforcement.results import Names, Repair
from ..leakage.distance import Distance
from ..model.net import Model
from ..model.question import Policy, Question
from ..verification.results import Result, Verdict

Json = Mapping[str, Any]


class Update(NamedTuple):
    """One round of a repair."""

    violation: Verdict
    hitting_sets: tuple[Names, ...] | None
    policy: Policy


class Search(NamedTuple):
    """How `enforce` went. `reason` is there exactly if it found no policy; a bundle has no `before`."""

    rounds: tuple[Update, ...]
    cost: Fraction | None
    reason: str | None = None
    before: Distance | None = None


class Audit(NamedTuple):
    """What the auditor said when it accepted the bundle."""

    sha256: str
    obligations: Mapping[str, str]
    departures: tuple[str, ...]


@dataclass(frozen=True)
class Subject:
    """For a repair, the question and verdicts are the closed loop's, or the model's own if no policy was found."""

    model: Model
    question: Question
    leakage: Distance | None
    verdicts: tuple[Verdict, ...]  # in the order to which `zx` refers
    search: Search | None = None
    warnings: tuple[str, ...] = ()
    zx: Json | None = None
    bundle_name: str | None = None
    audit: Audit | None = None

    @property
    def opaque(self) -> bool:
        return all(verdict.opaque for verdict in self.verdicts)

    def worst_first(self) -> list[int]:
        """Indexes into `verdicts`, which a bundle may list in any order."""
        return sorted(range(len(self.verdicts)), key=lambda index: self.verdicts[index].rank)

    def featured(self) -> list[int]:
        """The few to show in full: the worst of each leakage, since equals mostly repeat one leak."""
        order = self.worst_first()
        possible = [index for index in order if self.verdicts[index].secret or self.verdicts[index].public]
        secret = [index for index in possible if self.verdicts[index].secret]
        telling = [index for index in secret if self.verdicts[index].alpha is None]
        if not telling:  # where nothing leaks, the longest observation says most
            secret.sort(key=lambda index: -len(self.verdicts[index].observation.events))
        kinds: dict[object, int] = {}
        for index in telling or secret or possible:
            verdict = self.verdicts[index]
            kinds.setdefault((verdict.leakage and verdict.leakage.upper, verdict.secret_only), index)
        return list(kinds.values())[:3]


def judged(answer: Result | Repair) -> Result:
    return answer if isinstance(answer, Result) else answer.closed_loop or answer.before


def of_answer(answer: Result | Repair) -> Subject:
    result, search = judged(answer), None
    if isinstance(answer, Repair):
        rounds = tuple(Update(each.violation, each.hitting_sets, each.update) for each in answer.rounds)
        search = Search(rounds, answer.cost, answer.reason, answer.before.leakage)
    return Subject(result.model, result.question, result.leakage, result.observations, search, answer.warnings)
