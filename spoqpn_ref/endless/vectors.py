"""Sets of runs with their weights, observation after observation, for as long as these bring something new."""

from collections import defaultdict, deque
from collections.abc import Iterator, Mapping
from fractions import Fraction
from typing import NamedTuple

from ..explore.budget import Budget, cost
from ..explore.weights import path_weights
from ..leakage.distance import Distance
from ..limits import MAX_LOOP_NODES
from .covers import Cover
from .members import Member
from .nodes import SIDES
from .sets import RunSet
from .survey import Survey
from .views import Posterior, Views
from .words import Word


class Vector(NamedTuple):
    """One observation's configurations, up to a factor. `weights` are by member."""

    runs: RunSet
    word: Word
    weights: list[Fraction]
    secret: Posterior
    public: Posterior
    leakage: Distance


def weigh(survey: Survey, views: Views, kind: type[Cover], budget: Budget) -> Iterator[Vector]:
    """Yields the vectors within the survey's horizon that earlier ones do not cover, shorter observations first."""
    members, horizon = survey.sets.members, survey.horizon
    covers: dict[RunSet, Cover] = defaultdict(lambda: kind(budget))
    queue: deque[tuple[RunSet, Word, Mapping[Member, Fraction]]] = deque()
    queue.extend((runs, runs.word, members.start()) for runs in survey.within_horizon()[:1])
    while queue:
        runs, word, arrivals = queue.popleft()
        total = sum(arrivals.values())
        inflow = [arrivals[member] / total for member in runs.members[: runs.entries]]
        budget.spend(2 * sum(map(cost, inflow)))
        if not covers[runs].add(inflow):
            continue
        weights = _spread(survey, runs, inflow, budget)
        yield _judged(runs, word, weights, views, budget)
        if word.length != horizon:
            for letter, successor in runs.next.items():
                brought: dict[Member, Fraction] = defaultdict(Fraction)
                for member, weight in zip(runs.members, weights, strict=True):
                    for arrival, factor in members.follow(member, letter):
                        brought[arrival] += weight * factor
                queue.append((successor, word.then(letter), brought))


def _spread(survey: Survey, runs: RunSet, inflow: list[Fraction], budget: Budget) -> list[Fraction]:
    """The weights of all members, from what flows into the entries."""
    position = {member: i for i, member in enumerate(runs.members)}
    silent = [
        [(edge.name, position[target], edge.weight) for edge, target in survey.sets.members.steps(member).silent]
        for member in runs.members
    ]
    weights = path_weights(dict(enumerate(inflow)), silent.__getitem__, len(silent))
    for refusal in weights.unweighed.values():
        raise refusal
    solving = min(len(silent), MAX_LOOP_NODES) ** 2 // 16 if weights.has_loops else 0
    budget.spend((len(silent) * (2 + len(runs.next)) + sum(map(len, silent)) + solving) * max(map(cost, inflow)))
    return weights.values


def _judged(runs: RunSet, word: Word, weights: list[Fraction], views: Views, budget: Budget) -> Vector:
    """The vector with these weights, with its two sides and their distance."""
    weighted = list(zip(runs.members, weights, strict=True))
    secret, public = (views.posterior((m.node, weight) for m, weight in weighted if m.side == side) for side in SIDES)
    leakage = views.distance(secret, public, budget) if runs.secret else Distance.rational(0)
    return Vector(runs, word, weights, secret, public, leakage)
