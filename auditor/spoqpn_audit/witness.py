"""Replays a witness from the model's text alone: nothing is forgotten, and the graph plays no part."""

import re
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from .errors import require
from .history import Observation, Pasts
from .net import Net
from .programs import Operation, Program, outcomes
from .stabilizers import State

STEP = re.compile(r"(?=.)([^()]*)(?:\(((?:1[0-5]|[0-9])(?:,(?:1[0-5]|[0-9]))*+)\))?")
Executed = list[tuple[Operation, int | None, Fraction]]


class Configuration(NamedTuple):
    values: int
    state: State
    observation: Observation
    pasts: Pasts
    executed: Executed  # by the last step, each operation with its outcome and that outcome's chance
    continuations: dict[str, "Configuration"]  # witnesses share long beginnings


def read_step(step: str, where: str) -> tuple[str, list[int]]:
    match = STEP.fullmatch(step)
    require(match or not step, "witness", where, "expected a transition and its outcomes")
    name, numerals = match.groups("") if match else ("", "")
    return name, [int(numeral) for numeral in numerals.split(",") if numeral]


def execute(program: Program, values: int, state: State, chosen: list[int], where: str) -> tuple[int, State, Executed]:
    """One branch of a program."""
    executed, active, remaining = [], True, iter(chosen)
    for operation in program.operations:
        active = bool(operation.condition.holds(values)) if operation.condition else active
        if active:
            possible = {branch[0]: branch for branch in outcomes(operation, values, state)}
            outcome = None if None in possible else next(remaining, -1)
            require(outcome in possible, "witness", where, "an outcome is missing or impossible")
            _, chance, values, state = possible[outcome]
            executed.append((operation, outcome, chance))
    require(next(remaining, None) is None, "witness", where, "there are too many outcomes")
    return values, state, executed


class Replayer:
    def __init__(self, net: Net) -> None:
        self.net = net
        self.origin = Configuration(net.model.marked, net.zero_state, net.history.empty, net.history.no_pasts, [], {})

    def steps(self, witness: str, where: str) -> Iterator[Configuration]:
        """The configuration after prepare, and after each transition."""
        steps = witness.split("; ") if witness else []
        current = self.origin
        for number, step in enumerate(steps if witness.startswith("(") else ["", *steps]):
            if step not in current.continuations:
                current.continuations[step] = self.step(current, step, f"{where}, step {number}")
            current = current.continuations[step]
            yield current

    def step(self, before: Configuration, step: str, where: str) -> Configuration:
        net, (name, chosen) = self.net, read_step(step, where)
        if before is self.origin:
            values, state, executed = execute(net.model.prepare, before.values, before.state, chosen, where)
            return Configuration(values, state, before.observation, before.pasts, executed, {})
        require(name in net.enabled(before.values), "witness", where, f"{name!r} is not an enabled transition")
        transition = net.model.transitions[name]
        values = before.values & ~transition.takes | transition.gives | transition.facts
        values, state, executed = execute(transition.program, values, before.state, chosen, where)
        seen = net.history.after(before.observation, before.pasts, transition, transition.label(values), 0)
        require(seen, "witness", where, "the observation is out of scope")
        return Configuration(values, state, *(seen or (before.observation, before.pasts)), executed, {})

    def end(self, witness: str, where: str) -> Configuration:
        """The configuration that a witness names, which must be settled unless the question is classical."""
        *_, last = self.steps(witness, where)
        settled = self.net.question.classical or self.net.settled(last.values, last.state)
        require(settled, "witness", where, "a silent step can still follow")
        return last
