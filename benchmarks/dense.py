"""A plain simulator that walks every interleaving with full density matrices, in floating point.

It shares only the model's values with the verifier. It is the oracle of the property tests, and the baseline of the
paper's Table I.
"""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field
from functools import cache

import numpy as np

from spoqpn_ref.model.net import Model
from spoqpn_ref.model.question import Policy, Question

from .dense_net import Configuration, DenseNet, is_settled
from .dense_orders import Order, is_prefix, isomorphic, order_of
from .dense_programs import Matrix, fingerprint, reduced, run_program, trace_distance

NEGLIGIBLE = 1e-12


class OutOfSteps(Exception):
    """The model is too large for the steps allowed, or it has no end."""


@dataclass
class Side:
    """Ω, as the weight of each distinct state that a configuration leaves the attacker in."""

    terms: dict[bytes, tuple[float, Matrix]] = field(default_factory=dict)

    def add(self, weight: float, state: Matrix) -> None:
        key = fingerprint(state)
        self.terms[key] = (weight + self.terms.get(key, (0.0, state))[0], state)

    @property
    def weight(self) -> float:
        return sum(weight for weight, _ in self.terms.values())

    @property
    def states(self) -> list[Matrix]:
        return [state for _, state in self.terms.values()]

    @property
    def posterior(self) -> Matrix:
        return np.asarray(np.average(self.states, axis=0, weights=[weight for weight, _ in self.terms.values()]))


@dataclass
class Row:
    """One observation. For the classical question, only whether each side exists means anything."""

    observation: Order
    secret: Side | None = None
    public: Side | None = None

    @property
    def secret_only(self) -> bool:
        return self.secret is not None and self.public is None

    @property
    def leakage(self) -> float:
        if self.secret and self.public:
            return trace_distance(self.secret.posterior, self.public.posterior)
        return float(self.secret_only)

    @property
    def robust(self) -> float:
        if self.secret and self.public:
            return max(trace_distance(first, second) for first in self.secret.states for second in self.public.states)
        return self.leakage


@dataclass
class Answer:
    rows: list[Row]
    steps: int = 0  # the runs that were walked
    lost: float = 0.0  # the weight of the runs at which silent loops were cut

    def row(self, observation: Order) -> Row | None:
        return next((row for row in self.rows if isomorphic(row.observation, observation)), None)


def simulate(model: Model, question: Question, *, every_interleaving: bool = True, max_steps: int = 10**7) -> Answer:
    """Sums the configurations that the question asks about, each once.

    Without `every_interleaving`, a configuration is extended only when it is first met. The answer is the same, and
    concurrent loops, which have too many interleavings, come within reach.
    """
    answer = Answer([])
    for target in map(order_of, question.observations or ()):
        if answer.row(target) is None:
            answer.rows.append(Row(target))
    for now in _configurations(model, question, answer, every_interleaving, max_steps):
        row = answer.row(now.observation)
        if row is None:
            if question.observations is not None:
                continue
            answer.rows.append(row := Row(now.observation))
        if now.satisfies(model.secret):
            side = row.secret = row.secret or Side()
        else:
            side = row.public = row.public or Side()
        side.add(now.weight, reduced(now.state, model.attacker, model.qubits))
    if question.policy:
        for row in answer.rows:
            row.secret = row.secret and _masked(row.secret, model, question.policy)
            row.public = row.public and _masked(row.public, model, question.policy)
    return answer


def _configurations(
    model: Model, question: Question, answer: Answer, every_interleaving: bool, max_steps: int
) -> Iterator[Configuration]:
    """Each configuration in scope, once; only the settled ones unless the question is classical."""
    net = DenseNet(model, question.never_fire)
    targets = [order_of(target) for target in question.observations or ()]

    @cache
    def in_scope(observation: Order) -> bool:
        if question.observations is not None:
            return any(is_prefix(observation, target) for target in targets)
        return question.depth is None or len(observation) <= question.depth

    met: set[Hashable] = set()
    situations: set[Hashable] = set()
    pending = net.starts()
    while pending:
        now = pending.pop()
        normal_form = now.normal_form
        is_new = normal_form not in met
        if not (is_new or every_interleaving):
            continue
        answer.steps += 1
        if answer.steps > max_steps:
            raise OutOfSteps(f"{model.name} takes more than {max_steps} steps")
        met.add(normal_form)
        if (question.classical or now.weight < NEGLIGIBLE) and _repeats_a_transition(now):
            # Cutting only where nothing new can follow loses a little weight, but no observation, side or state.
            here = situation(now)
            if here in situations:
                answer.lost += now.weight * is_new
                continue
            situations.add(here)
        extensions = net.extensions(now)
        if is_new and (question.classical or is_settled(now, extensions)):
            yield now
        pending += [after for after in extensions if in_scope(after.observation)]


def _repeats_a_transition(now: Configuration) -> bool:
    return len({step.name for step in now.run.steps}) < len(now.run.steps)


def situation(now: Configuration) -> Hashable:
    """All that decides what can follow, and how it looks."""
    latest_pasts = {step.name: past for step, past in zip(now.run.steps, now.pasts, strict=True)}
    return now.marking, now.bits, fingerprint(now.state), now.observation, frozenset(latest_pasts.items())


def _masked(side: Side, model: Model, policy: Policy) -> Side:
    strengths = dict(policy.masks)
    for mask in model.architecture.masks:
        strength = strengths.get(mask.name, 0)
        before, side = side, Side()
        for weight, state in before.terms.values():
            if strength < 1:
                side.add(weight * float(1 - strength), state)
            if strength > 0:
                for branch in run_program(mask.program, frozenset(), state, model.attacker):
                    side.add(weight * float(strength) * branch.probability, branch.state)
    return side
