"""A model and a question, under any policy."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache

from ..explore.graph import Graph
from ..explore.search import explore
from ..leakage.distance import Distance
from ..leakage.measures import leakage
from ..model.net import Model
from ..model.pomset import Pomset
from ..model.question import Policy, Question
from ..posterior.classes import Ends, classify
from ..posterior.masks import Masking
from ..posterior.sides import sum_side
from ..progress import Progress
from ..verification.judge import judge
from ..verification.results import Result

_GRAPHS_KEPT = 4


class Plant:
    """Masks act after the last transition, so one graph serves all policies that disable the same."""

    def __init__(self, model: Model, question: Question, max_nodes: int, progress: Progress) -> None:
        self.model = model
        self.question = question
        self.costs = dict(model.architecture.controllable)
        self.masks = {mask.name: mask for mask in model.architecture.masks}
        self.progress = progress
        self._max_nodes = max_nodes
        self.closed_loop = lru_cache(_GRAPHS_KEPT)(self._explore_closed_loop)

    def policy(self, disable: Iterable[str] = (), masks: Mapping[str, Fraction] | None = None) -> Policy:
        """In the model's order, and without masks of strength 0."""
        disabled, strengths = set(disable), masks or {}
        return Policy(
            tuple(name for name in self.costs if name in disabled),
            tuple((name, strengths[name]) for name in self.masks if strengths.get(name)),
        )

    def updated(self, policy: Policy, update: Policy) -> Policy:
        return self.policy(policy.disable + update.disable, dict(policy.masks + update.masks))

    def with_strength(self, policy: Policy, mask: str, strength: Fraction) -> Policy:
        return self.policy(policy.disable, dict(policy.masks) | {mask: strength})

    def cost(self, policy: Policy) -> Fraction:
        masking = sum((self.masks[name].cost * strength for name, strength in policy.masks), Fraction(0))
        return sum((self.costs[name] for name in policy.disable), masking)

    def explore(self, question: Question) -> Graph:
        watched = [condition for _, condition in self.model.architecture.must_reach]
        return explore(self.model, question, watched=watched, max_nodes=self._max_nodes, progress=self.progress)

    def _explore_closed_loop(self, disable: tuple[str, ...]) -> tuple[Graph, dict[Pomset, Ends]]:
        graph = self.explore(replace(self.question, policy=Policy(disable)))
        return graph, classify(graph, self.question.observations)

    def judge(self, policy: Policy | None, *, robust: bool = False) -> Result:
        graph, classes = self.closed_loop(policy.disable if policy else ())
        return judge(graph, classes, replace(self.question, policy=policy, robust=robust), self.progress)

    def judge_one(self, policy: Policy, observation: Pomset) -> tuple[Result, Ends]:
        """With a graph of its own, which holds little else."""
        question = replace(self.question, policy=policy, robust=False, observations=(observation,), depth=None)
        graph = self.explore(question)
        classes = classify(graph, question.observations)
        return judge(graph, classes, question), classes[observation]

    def leakage(self, graph: Graph, ends: Ends, policy: Policy) -> Distance:
        masking = Masking(self.model, policy)
        return leakage(sum_side(graph, ends.secret, masking), sum_side(graph, ends.public, masking))

    def is_opaque(self, policy: Policy) -> bool:
        graph, classes = self.closed_loop(policy.disable)
        exposed = (ends for ends in classes.values() if ends.secret)
        return all(self.leakage(graph, ends, policy).compare(self.question.epsilon) <= 0 for ends in exposed)
