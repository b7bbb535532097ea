"""A model and a question, under any policy."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache

from ..explore.graph import Graph
from ..leakage.distance import Distance
from ..leakage.measures import overall_leakage
from ..model.conditions import Condition
from ..model.net import Mask, Model
from ..model.pomset import Pomset
from ..model.programs import Mix
from ..model.question import Policy, Question
from ..model.runs import Run
from ..posterior.classes import Ends, classify
from ..posterior.masks import Masking
from ..posterior.sides import sum_side
from ..progress import Progress
from ..verification.engines import explore
from ..verification.judge import judge
from ..verification.results import Result
from .strengths import by_scaling_law, by_secants

KEPT = 4  # closed loops, in memory

Concern = list[Ends]  # observations whose leakage together must be within epsilon: one, or all for `overall`


class Plant:
    """Explores and judges a model under any policy.

    Masks act after the last transition, so one graph serves all policies that disable the same.
    """

    def __init__(self, model: Model, question: Question, max_nodes: int, progress: Progress) -> None:
        self.model = model
        self.question = question
        self.costs = dict(model.architecture.controllable)
        self.masks = {mask.name: mask for mask in model.architecture.masks}
        self.progress = progress
        self.max_nodes = max_nodes
        self.watched = [condition for _, condition in model.architecture.must_reach]
        self.closed_loop = lru_cache(KEPT)(self._explore_closed_loop)

    def policy(self, disable: Iterable[str] = (), masks: Mapping[str, Fraction] | None = None) -> Policy:
        """Makes a policy, in the model's order and without masks of strength 0."""
        disabled, strengths = set(disable), masks or {}
        return Policy(
            tuple(name for name in self.costs if name in disabled),
            tuple((name, strengths[name]) for name in self.masks if strengths.get(name)),
        )

    def updated(self, policy: Policy, update: Policy) -> Policy:
        """The policy with an update added. The update's strengths replace its own."""
        return self.policy(policy.disable + update.disable, dict(policy.masks + update.masks))

    def with_strength(self, policy: Policy, mask: str, strength: Fraction) -> Policy:
        return self.policy(policy.disable, dict(policy.masks) | {mask: strength})

    def cost(self, policy: Policy) -> Fraction:
        """What the disabled transitions and the masks cost together."""
        masking = sum((self.masks[name].cost * strength for name, strength in policy.masks), Fraction(0))
        return sum((self.costs[name] for name in policy.disable), masking)

    def explore(self, question: Question) -> Graph:
        return explore(self.model, question, watched=self.watched, max_nodes=self.max_nodes, progress=self.progress)

    def _explore_closed_loop(self, disable: tuple[str, ...]) -> tuple[Graph, dict[Pomset, Ends]]:
        """The graph with these transitions disabled, and its ends by observation."""
        graph = self.explore(replace(self.question, policy=Policy(disable)))
        return graph, classify(graph, self.question.observations)

    def judge(self, policy: Policy | None, *, robust: bool = False) -> Result:
        """The result of the closed loop, or of the model itself."""
        graph, classes = self.closed_loop(policy.disable if policy else ())
        return judge(graph, classes, replace(self.question, policy=policy, robust=robust), self.progress)

    def judge_one(self, policy: Policy, observation: Pomset | None) -> tuple[Result, Concern]:
        """Judges one observation, or else the whole view, on a graph of its own, which holds little else."""
        question = replace(
            self.question,
            policy=policy,
            robust=False,
            probabilities=(),
            identify=(),
            finished=self.question.only_finished,
        )
        if observation is not None:
            finished = question.finished and len(observation.events) != question.depth
            question = replace(question, observations=(observation,), depth=None, finished=finished)
        graph = self.explore(question)
        classes = classify(graph, question.observations)
        return judge(graph, classes, question), list(classes.values())

    def reach(self, disable: tuple[str, ...], condition: Condition) -> Run | None:
        """A configuration that counts and in which one of the `watched` conditions holds."""
        graph, classes = self.closed_loop(disable)
        numbers = (number for ends in classes.values() for side in ends for number in side)
        return next((graph.run_to(number) for number in numbers if graph.holds(condition, graph.nodes[number])), None)

    def concerns(self, disable: tuple[str, ...]) -> tuple[Graph, list[Concern]]:
        """The closed loop's graph, and each of its concerns that has a secret side."""
        graph, classes = self.closed_loop(disable)
        groups = [list(classes.values())] if self.question.overall else [[ends] for ends in classes.values()]
        return graph, [group for group in groups if any(ends.secret for ends in group)]

    def leakage(self, graph: Graph, concern: Concern, policy: Policy) -> Distance:
        """The leakage of one concern under a policy's masks. The overall leakage of a single observation is its own."""
        masking = Masking(self.model, policy)
        return overall_leakage(
            [(sum_side(graph, ours, masking), sum_side(graph, theirs, masking)) for ours, theirs in concern]
        )

    def is_opaque(self, policy: Policy) -> bool:
        """Whether every concern of the closed loop is within epsilon."""
        graph, concerns = self.concerns(policy.disable)
        return not any(self.leakage(graph, concern, policy).exceeds(self.question.epsilon) for concern in concerns)

    def least_strength(
        self, graph: Graph, concern: Concern, policy: Policy, mask: Mask, start: Fraction
    ) -> Fraction | None:
        """The least strength from `start` up that brings one concern within epsilon if the other masks stay."""

        def leakage_at(strength: Fraction) -> Distance:
            return self.leakage(graph, concern, self.with_strength(policy, mask.name, strength))

        match mask.program.operations, concern:
            case [Mix(probability, qubits)], [ends] if ends.public and set(qubits) == set(self.model.attacker):
                return by_scaling_law(leakage_at(Fraction(0)), probability, self.question.epsilon, start)
        return by_secants(leakage_at, self.question.epsilon, start)

    def first_strength(self, policy: Policy, mask: Mask, least: Fraction, strongest: Fraction) -> Fraction:
        """What a round gives a tunable mask, if `least` repairs the round's violation."""
        return least

    def weakest(self, policy: Policy, mask: Mask) -> Fraction:
        """The least strength with which a sufficient policy still is: those of each concern are an interval."""
        graph, concerns = self.concerns(policy.disable)
        strength = Fraction(0)
        for concern in concerns:
            strength = self.least_strength(graph, concern, policy, mask, strength) or strength
        return strength
