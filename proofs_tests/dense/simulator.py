"""The sum over configurations."""

from collections.abc import Callable, Hashable, Iterator
from dataclasses import replace
from functools import cache

from spoqpn_ref.model.net import Model
from spoqpn_ref.model.question import Policy, Question

from .answers import Answer, Row, Side
from .net import Configuration, DenseNet, ScheduledNet, is_settled
from .orders import Order, is_prefix, order_of
from .programs import fingerprint, run_program, value_of

NEGLIGIBLE = 1e-12

_Follow = Callable[[Configuration], bool]


class OutOfSteps(Exception):
    """The model is too large for the steps allowed, or it has no end."""


def simulate(
    model: Model,
    question: Question,
    *,
    every_interleaving: bool = True,
    max_steps: int = 10**7,
    follow: _Follow = lambda _: True,
) -> Answer:
    """Sums the configurations that the question asks about, each once.

    Without `every_interleaving`, a configuration is extended only when it is first met. The answer is the same, and
    concurrent loops, which have too many interleavings, come within reach. `follow` may rule out runs after which
    nothing counts, which would otherwise be walked for ever.
    """
    answer = Answer([])
    for target in map(order_of, question.observations or ()):
        if answer.row(target) is None:
            answer.rows.append(Row(target))
    if question.scheduler:
        ends = _scheduled_runs(model, question, answer, max_steps)
    else:
        ends = _configurations(model, question, answer, every_interleaving, max_steps, follow)
    for now in ends:
        row = answer.row(now.observation)
        if row is None:
            if question.observations is not None:
                continue
            answer.rows.append(row := Row(now.observation))
        if now.satisfies(model.secret):
            side = row.secret = row.secret or Side()
        else:
            side = row.public = row.public or Side()
        side.add(now.weight, now.view(model))
        if question.identify:
            value = tuple(value_of(name, now.bits) for name in question.identify)
            row.by_value.setdefault(value, Side()).add(now.weight, now.view(model))
        for each in question.probabilities:
            if now.satisfies(each.given):
                answer.given[each.name] += now.weight
                answer.both[each.name] += now.weight * now.satisfies(each.of)
    if question.policy:
        for row in answer.rows:
            row.secret = row.secret and _masked(row.secret, model, question.policy)
            row.public = row.public and _masked(row.public, model, question.policy)
            row.by_value = {value: _masked(side, model, question.policy) for value, side in row.by_value.items()}
    return answer


def _configurations(
    model: Model, question: Question, answer: Answer, every_interleaving: bool, max_steps: int, follow: _Follow
) -> Iterator[Configuration]:
    """Each configuration in scope that counts, once."""
    net = DenseNet(model, question.never_fire, question.observer)
    targets = [order_of(target) for target in question.observations or ()]

    @cache
    def in_scope(observation: Order) -> bool:
        if question.observations is not None:
            return any(is_prefix(observation, target) for target in targets)
        return not isinstance(question.depth, int) or len(observation) <= question.depth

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
            # Rotations and damping may give new states for ever, so there the state is not compared.
            here = situation(now if model.stabilizer else replace(now, state=0 * now.state))
            if here in situations:
                answer.lost += now.weight * is_new
                continue
            situations.add(here)
        extensions = net.extensions(now)
        if is_new and counts(now, extensions, question):
            yield now
        pending += [after for after in extensions if in_scope(after.observation) and follow(after)]


def _scheduled_runs(model: Model, question: Question, answer: Answer, max_steps: int) -> Iterator[Configuration]:
    """Each run that ends, with its probability. Runs of one length that have the same future are added up."""
    net, targets = ScheduledNet(model, question), [order_of(target) for target in question.observations or ()]
    running = net.starts()
    while (left := sum(now.weight for now in running)) > NEGLIGIBLE:
        answer.steps += len(running)
        if answer.steps > max_steps:
            raise OutOfSteps(f"{model.name} takes more than {max_steps} steps")
        merged: dict[Hashable, Configuration] = {}
        for now in running:
            if not (extensions := net.extensions(now)):
                yield now
            for after in extensions:
                if not targets or any(is_prefix(after.observation, target) for target in targets):
                    key = situation(after)
                    merged[key] = _added(merged[key], after) if key in merged else after
        running = list(merged.values())
    answer.lost += left


def _added(first: Configuration, second: Configuration) -> Configuration:
    weight = first.weight + second.weight
    return replace(first, weight=weight, state=first.state + (second.state - first.state) * (second.weight / weight))


def counts(now: Configuration, extensions: list[Configuration], question: Question) -> bool:
    if question.classical:
        return True
    if question.scheduler:
        return not extensions
    implied = (question.overall or question.probabilities or question.identify) and question.observations is None
    finished = not extensions or len(now.observation) == question.depth
    return is_settled(now, extensions) and (finished or not (question.finished or implied))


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
