"""The loop: verify, take the worst violation, apply the cheapest admissible update, and repeat."""

from dataclasses import replace

from ..model.question import Policy
from ..verification.answer import refuse_vacuous, with_warnings
from ..verification.results import Result
from .admissibility import Requirements
from .candidates import Candidates, subject
from .plant import Plant
from .pruning import prune
from .results import Repair, Round


def synthesize(plant: Plant, max_rounds: int) -> Repair:
    """Looks for an admissible policy that makes the plant opaque, in at most so many rounds."""
    if plant.question.observations:
        refuse_vacuous(plant.model, plant.question, plant.closed_loop(())[1])
    before = with_warnings(plant.judge(None, robust=plant.question.robust))

    requirements = Requirements(plant)
    breach = requirements.breach(())
    if breach and (breach.lasting or before.opaque):
        proved = ". No policy exists" if breach.lasting else ""
        return Repair(
            before,
            (),
            reason=f"{breach.requirement} fails among the observations asked about, even with nothing disabled{proved}",
        )

    outcome = _search(plant, requirements, before, max_rounds)
    if isinstance(outcome, Repair):
        hint = f". {breach.requirement} fails even with nothing disabled: only settled runs count" if breach else ""
        return replace(outcome, reason=f"{outcome.reason}{hint}")
    policy, rounds = outcome
    policy = prune(plant, requirements, policy)
    closed_loop = with_warnings(plant.judge(policy, robust=plant.question.robust))
    return Repair(before, rounds, closed_loop, plant.cost(policy), reached=requirements.witnesses(policy.disable))


def _search(
    plant: Plant, requirements: Requirements, before: Result, max_rounds: int
) -> tuple[Policy, tuple[Round, ...]] | Repair:
    """A feasible policy and the rounds that led to it, or else the first failure.

    Where the paper gives up at a violation without candidates, this takes back the last update and tries the next one.
    Rounds taken back count towards `max_rounds` too.
    """
    policy, result = Policy(), before
    stack: list[Candidates] = []
    rounds: list[Round] = []
    tried: set[Policy] = set()
    failure = None
    while not result.opaque:
        worst = None if result.overall else min(result.observations, key=lambda each: each.rank).observation
        if len(tried) == max_rounds:
            reason = (
                f"{subject(worst)} still leaks too much when the rounds ({max_rounds}) are used up; raise --max-rounds"
            )
            return failure or Repair(before, tuple(rounds), reason=reason)
        stack.append(Candidates(plant, requirements, policy, worst))
        while not (chosen := _next_untried(plant, stack[-1], tried)):
            failure = failure or Repair(before, tuple(rounds), reason=stack[-1].why_none())
            if not rounds:
                return failure
            del stack[-1], rounds[-1]
        rounds.append(chosen)
        policy = plant.updated(stack[-1].policy, chosen.update)
        tried.add(policy)
        result = plant.judge(policy)
    return policy, tuple(rounds)


def _next_untried(plant: Plant, candidates: Candidates, tried: set[Policy]) -> Round | None:
    """The cheapest round left that leads to a policy not yet tried."""
    untried = (each for each in candidates.rounds if plant.updated(candidates.policy, each.update) not in tried)
    return next(untried, None)
