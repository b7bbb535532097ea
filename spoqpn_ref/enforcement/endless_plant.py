"""A plant whose question is about every depth, so that no one graph holds all its observations."""

from bisect import bisect_left
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache

from ..endless.answer import decide, refuse_combinations
from ..endless.bounds import GLANCE
from ..endless.conclusion import Conclusion, Undecided, conclude, within_limit
from ..endless.survey import Survey
from ..errors import SpoqpnError
from ..explore.graph import Graph
from ..model.conditions import Condition
from ..model.net import Mask, Model
from ..model.pomset import Pomset
from ..model.question import Policy, Question
from ..model.runs import Run
from ..posterior.classes import Ends, classify
from ..progress import Progress
from ..verification.results import Result
from .plant import KEPT, Plant
from .strengths import STEPS


class EndlessPlant(Plant):
    """A plant that is judged at every depth. Here a policy suffices only if that can be proved."""

    def __init__(self, model: Model, question: Question, max_nodes: int, progress: Progress) -> None:
        refuse_combinations(model, question)
        super().__init__(model, question, max_nodes, progress)
        self._survey = lru_cache(KEPT)(self._make_survey)

    def _make_survey(self, disable: tuple[str, ...]) -> Survey:
        question = replace(self.question, policy=Policy(disable))
        return Survey(self.model, question, self.max_nodes, self.progress, self.watched)

    def _explore_closed_loop(self, disable: tuple[str, ...]) -> tuple[Graph, dict[Pomset, Ends]]:
        """Explores the closed loop only as far as `must_observe` needs."""
        needed = self.model.architecture.must_observe or (Pomset(),)
        graph = self.explore(replace(self.question, policy=Policy(disable), observations=needed, depth=None))
        return graph, classify(graph, needed)

    def judge(self, policy: Policy | None, *, robust: bool = False) -> Result:
        """Judges the closed loop at every depth.

        Also lists what must stay observable, since the bundle takes its witnesses from the result.
        """
        disable = policy.disable if policy else ()
        kept = [pomset for pomset, ends in self.closed_loop(disable)[1].items() if any(ends)]
        question = replace(self.question, policy=policy, robust=robust)
        also = kept if self.model.architecture.must_observe else []
        return decide(self._survey(disable), question, self.max_nodes, self.progress, also)

    def reach(self, disable: tuple[str, ...], condition: Condition) -> Run | None:
        survey = self._survey(disable)
        with within_limit(survey, "no run was found that meets a must_reach"):
            return survey.search.run_where(condition)

    def is_opaque(self, policy: Policy) -> bool:
        return self._is_proved(policy, self.max_nodes)

    def first_strength(self, policy: Policy, mask: Mask, least: Fraction, strongest: Fraction) -> Fraction:
        """The strength that a round gives a mask: `least` the first time, if that can be decided, and else the
        strongest.

        A leak that grows with the depth would raise the strength a little in every round, and never be done.
        """
        if mask.name not in dict(policy.masks):
            with suppress(Undecided):
                self._conclude(self.with_strength(policy, mask.name, least), self.max_nodes)
                return least
        return max(least, strongest)

    def weakest(self, policy: Policy, mask: Mask) -> Fraction:
        """The least strength that can be proved to suffice. It is found by bisection, so each try gets little room."""

        def suffices(step: int) -> bool:
            weaker = self.with_strength(policy, mask.name, Fraction(step, STEPS))
            return self._is_proved(weaker, min(GLANCE, self.max_nodes))

        present = int(dict(policy.masks)[mask.name] * STEPS)
        if suffices(present - 1):
            present = bisect_left(range(present - 1), True, key=suffices)
        return Fraction(present, STEPS)

    def _is_proved(self, policy: Policy, max_nodes: int) -> bool:
        """Whether the closed loop is proved opaque within this limit."""
        try:
            return self._conclude(policy, max_nodes).proof.upper <= self.question.epsilon
        except SpoqpnError:
            return False

    def _conclude(self, policy: Policy, max_nodes: int) -> Conclusion:
        return conclude(self._survey(policy.disable), replace(self.question, policy=policy), max_nodes, self.progress)
