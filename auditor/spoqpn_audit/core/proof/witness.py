"""Replays a witness from the model's text alone: the graph plays no part."""

import re
from typing import NamedTuple

from ..bitsets import mask_of
from ..errors import require
from ..input.transitions import Transition
from ..meaning.history import Observation, Pasts
from ..meaning.net import Net
from ..meaning.programs import Executed, execute
from ..meaning.stabilizers import State

STEP = re.compile(r"(?=.)[^()]*(?:\((?:1[0-5]|[0-9])(?:,(?:1[0-5]|[0-9]))*+\))?")


class Configuration(NamedTuple):
    """Where a witness ends."""

    values: int
    state: State
    observation: Observation
    executed: list[Executed]  # step by step
    unknown: int = 0  # the bits whose values the witness does not give


def read_steps(witness: str, where: str) -> list[tuple[str, tuple[int, ...]]]:
    """Each step's name and outcomes."""
    steps = witness.split("; ") if witness else []
    require(all(map(STEP.fullmatch, steps)), "witness", where, "expected a transition and its outcomes")
    parts = (step.partition("(") for step in steps)
    return [(name, tuple(map(int, re.findall("[0-9]+", rest)))) for name, _, rest in parts]


def last_uses(net: Net, steps: list[str]) -> list[list[int]]:
    """For each step, the names that no later one uses. Dropping their pasts keeps a long replay linear."""
    final = {net.by_name[step]: i for i, step in enumerate(steps) if step in net.by_name}
    last = {name: final[t] for t in sorted(final, key=final.__getitem__) for name in t.changes + t.reads}
    names: list[list[int]] = [[] for _ in steps]
    for name, i in last.items():
        names[i].append(name)
    return names


class Replayer:
    """Replays the witnesses of one net."""

    def __init__(self, net: Net) -> None:
        self.net = net
        self.known: dict[tuple[Transition, int, State, tuple[int, ...]], tuple[int, State, Executed]] = {}

    def branch(
        self, transition: Transition, bits: int, state: State, chosen: tuple[int, ...], where: str
    ) -> tuple[int, State, Executed]:
        """Runs one branch of a transition. It is remembered, as a short witness can repeat a long program often."""
        key = transition, bits, state, chosen
        if key not in self.known:
            self.known[key] = execute(transition.program, bits, state, chosen, where)
        return self.known[key]

    def replay(self, witness: str, where: str) -> Configuration:
        """The configuration that a witness names. It must count, if its observation is asked about."""
        net, steps = self.net, read_steps(witness, where)
        chosen = steps.pop(0)[1] if witness.startswith("(") else ()
        bits, state, first = self.branch(net.model.prepare, 0, net.zero_state, chosen, f"{where}, step 0")
        values, observation, pasts, executed = net.model.marked | bits, net.history.empty, Pasts(), [first]
        done_with = last_uses(net, [name for name, _ in steps])
        for number, (name, chosen) in enumerate(steps, 1):
            at = f"{where}, step {number}"
            able = (
                name in net.enabled_at(values, observation) if net.question.scheduler else net.is_enabled(name, values)
            )
            require(able, "witness", at, f"{name!r} is not an enabled transition")
            transition = net.model.transitions[name]
            bits, state, more = self.branch(transition, values & transition.bits, state, chosen, at)
            values = transition.moved(values) & ~transition.bits | bits | net.facts(transition)
            executed.append(more)
            forget = mask_of(done_with[number - 1])
            seen = net.history.after(observation, pasts, transition, transition.label(values), forget)
            require(seen, "witness", at, "the observation is out of scope")
            observation, pasts = seen or (observation, pasts)
        counts = net.counts(values, state, observation)
        require(counts, "witness", where, "a silent step can still follow, or the run is not finished")
        return Configuration(values, state, observation, executed)
