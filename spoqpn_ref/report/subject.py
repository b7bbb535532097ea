"""What a page is about, whether it comes from the verifier or from a bundle."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

from ..enforcement.results import Names, Repair
from ..leakage.distance import Distance
from ..model.caveats import Caveat
from ..model.question import Policy
from ..terminal import headlines, ranking
from ..verification.results import Findings, Result, Verdict

Json = Mapping[str, Any]

_FEATURED = 3


class ShownRound(NamedTuple):
    """A `Round` without its evidence, so that a bundle can give one too. An overall question has no `violation`."""

    violation: Verdict | None
    leakage: Distance | None
    hitting_sets: tuple[Names, ...] | None
    update: Policy


class ShownRepair(NamedTuple):
    """How `enforce` went. `reason` is there exactly if it found no policy; a bundle has no `before`."""

    rounds: tuple[ShownRound, ...]
    cost: Fraction | None
    reason: str | None = None
    before: Distance | None = None


class Audit(NamedTuple):
    """What the auditor said when it accepted the bundle."""

    sha256: str
    obligations: Mapping[str, str]
    parts: tuple[str, ...]  # of the auditor, on which the acceptance rests
    departures: tuple[str, ...]
    caveats: tuple[Caveat, ...]


@dataclass(frozen=True)
class Subject:
    """What a page shows.

    For a repair, the findings are the closed loop's, or the model's own if no policy was found.
    """

    findings: Findings  # its observations are in the order to which `zx` refers
    repair: ShownRepair | None = None
    zx: Json | None = None
    bundle_name: str | None = None
    audit: Audit | None = None
    formal: bool = False  # whether the bundle has the kernel's evidence

    @cached_property
    def order(self) -> list[int]:
        """The indexes of the observations, the worst first."""
        return ranking.worst_first(self.findings)

    @cached_property
    def featured(self) -> list[int]:
        """The few to show in full: the worst of each leakage, since equals mostly repeat one leak."""
        verdicts = self.findings.observations
        possible = [index for index in self.order if verdicts[index].secret or verdicts[index].public]
        secret = [index for index in possible if verdicts[index].secret]
        telling = [index for index in secret if self.findings.overall or verdicts[index].alpha is None]
        if not telling:  # where nothing leaks, the most suspect observation says most, or else the longest
            secret.sort(key=lambda i: (-ranking.suspicion(verdicts[i]), -len(verdicts[i].observation.events)))
        kinds: dict[object, int] = {}
        for index in telling or secret or possible:
            verdict = verdicts[index]
            kinds.setdefault((verdict.leakage and verdict.leakage.upper, verdict.secret_only), index)
        return list(kinds.values())[:_FEATURED]


def judged(answer: Result | Repair) -> Result:
    """The result that an answer stands on: for a repair, the closed loop's if there is one."""
    return answer if isinstance(answer, Result) else answer.closed_loop or answer.before


def of_answer(answer: Result | Repair) -> Subject:
    """The subject of a page about the verifier's own answer."""
    if isinstance(answer, Result):
        return Subject(answer)
    rounds = tuple(ShownRound(each.violation, each.leakage, each.hitting_sets, each.update) for each in answer.rounds)
    repair = ShownRepair(rounds, answer.cost, answer.reason, headlines.deciding(answer.before))
    return Subject(replace(judged(answer), warnings=answer.warnings, notes=answer.notes), repair)
