"""Bounds on the largest leakage: from below by the worst observation found, and from above by a proof.

They cover the depths up to the survey's *horizon*, within which every secret observation also has a public side.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from ..errors import LimitError
from ..explore.budget import Budget
from ..leakage.distance import Distance
from ..model.question import Question
from ..progress import Progress
from ..verification.results import Method
from .budget import Exhausted, worth
from .covers import Combinations, Cover, Multiples, Squares
from .pairs import Pair, compare_runs
from .sets import RunSet
from .survey import Survey
from .vectors import Vector, weigh
from .views import Views
from .words import Word

GLANCE = 5_000  # in nodes: the work spent on a search that is not needed for the verdict

_COVERS: dict[Method, type[Cover]] = {"repetition": Multiples, "span": Combinations, "squares": Squares}


@dataclass(frozen=True)
class Proof:
    """A bound on the leakage at every depth: the method, and the cases whose largest leakage it is."""

    method: Method
    cases: Sequence[Pair] | Sequence[Vector] = ()

    @cached_property
    def upper(self) -> Fraction:
        """The bound."""
        if self.method == "trivial":
            return Fraction(1)
        return max((case.leakage.upper for case in self.cases), default=Fraction(0))


TRIVIAL = Proof("trivial")


class Bounds:
    """Tries each method in turn, until a violation is found or the bounds meet.

    If `violated`, then `worst` is a shortest violation. Observations of up to `cleared` events are none.
    """

    def __init__(self, survey: Survey, question: Question, max_nodes: int, progress: Progress) -> None:
        self._survey = survey
        self._epsilon = question.epsilon
        self._views = Views(survey.net, question)
        self._progress = progress
        self.proof = TRIVIAL
        self.leakage = Distance.rational(0)
        self.worst: Word | None = None  # None while nothing is known to leak
        self.cleared = -1

        with suppress(Exhausted, LimitError):
            if (pairs := compare_runs(survey.within_horizon(), self._views, worth(max_nodes))) is not None:
                self.proof = Proof("pairs", pairs)
        for method, budget in self._attempts(max_nodes):
            if self.violated or self._tight:
                break
            try:
                self._search(method, budget)
            except Exhausted:
                continue
            except LimitError:
                if not self.proved:
                    raise
        if self.proved and survey.horizon is not None:
            self.cleared = survey.horizon

    @property
    def violated(self) -> bool:
        """Whether an observation that leaks more than epsilon has been found."""
        return self.leakage.upper > self._epsilon

    @property
    def proved(self) -> bool:
        """Whether the proof shows that there is none."""
        return self.proof.upper <= self._epsilon

    @property
    def _tight(self) -> bool:
        """Whether the worst observation found reaches the proof's bound."""
        return self.leakage.upper >= self.proof.upper

    def _attempts(self, max_nodes: int) -> Iterator[tuple[Method, Budget]]:
        """Yields the methods to try, with their budgets. Each is chosen by what those before it have found.

        Where the verdict is known, they can only narrow the bounds, and get little time for that.
        """
        glance = min(GLANCE, max_nodes)
        yield "repetition", worth(glance)
        shared = worth(glance if self.proved else max_nodes)
        if not self.worst:
            yield "span", shared
        if not self.worst:
            yield "squares", shared
        if self._epsilon and not self.proved and glance < max_nodes:
            yield "repetition", worth(max_nodes)

    def _search(self, method: Method, budget: Budget) -> None:
        """Weighs observations until one decides, or the method has covered them all and so gives a proof.

        A span skips only vectors that leak nothing, as long as its own do not. So its first leak is a shortest.
        """
        vectors: list[Vector] = []
        flat = _Flatness(self._views, budget)
        for vector in weigh(self._survey, self._views, _COVERS[method], budget):
            if len(vectors) % 64 == 0:
                self._progress(f"weighing observations of {vector.word.length:,} events")
            vectors.append(vector)
            self.cleared = max(self.cleared, vector.word.length - 1)
            if vector.leakage.upper > self.leakage.upper:
                self.leakage, self.worst = vector.leakage, vector.word
            if self.violated or self._tight:
                return
            if (method != "repetition" and self.worst) or (method == "span" and not flat.add(vector)):
                return
        self.proof = Proof(method, vectors)


class _Flatness:
    """Tells whether vectors that leak nothing span only such: they must agree in the odds, or in the posterior.

    Otherwise a sum of two can leak, as its sides mix their posteriors in different proportions.
    """

    def __init__(self, views: Views, budget: Budget) -> None:
        self._views = views
        self._budget = budget
        self._sets: dict[RunSet, tuple[Vector, bool, bool]] = {}

    def add(self, vector: Vector) -> bool:
        """Takes one more vector, and says whether those of its set still agree."""
        if not vector.runs.secret:
            return True
        first, odds, posterior = self._sets.get(vector.runs, (vector, True, True))
        odds = odds and first.secret.weight * vector.public.weight == vector.secret.weight * first.public.weight
        posterior = posterior and not self._views.distance(first.secret, vector.secret, self._budget).upper
        self._sets[vector.runs] = first, odds, posterior
        return odds or posterior
