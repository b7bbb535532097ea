"""Random nets: a few processes, each a line of choices, that meet in places, qubits and bits.

Places are ranked by process and then by stage. A transition that can be silent moves its lowest token up, or is part
of a retry loop that ends with probability 1. So the weights of the configurations of any one depth have a finite sum.
"""

from dataclasses import dataclass, field
from fractions import Fraction
from itertools import pairwise
from typing import Any, Literal, NamedTuple

from .dice import Dice
from .random_programs import Programs, condition

Document = dict[str, Any]
ScopeKind = Literal["all", "depth", "listed"]

# Few labels, so that concurrent events and rival choices often look alike.
_LABELS = ("a", "a", "a", "b", "b0")
_MAX_TRANSITIONS = 10


class Features(NamedTuple):
    """What a random model may have: the keywords of `strategies.model_tables`, which explains them."""

    loops: bool = False
    diagonal: bool = False
    enforce: bool = False
    scope: ScopeKind | None = None
    rotations: bool = False
    odds: bool = False
    counters: bool = False


@dataclass
class _Process:
    """A line of places, with the registers that its transitions mostly use."""

    stages: list[str]
    qubits: list[str]
    bits: list[str]
    retries: dict[str, str] = field(default_factory=dict)  # for each place that ends a loop, its condition of success


class NetBuilder:
    """Builds one random net.

    `table()` is a model without its question. Only with `cycles` can it have infinitely many observations.
    """

    def __init__(self, dice: Dice, features: Features, *, cycles: bool) -> None:
        loops = features.loops
        self.dice, self.loops, self.cycles = dice, loops, cycles
        self.programs = Programs(
            dice, diagonal=features.diagonal, splits=2 if loops else 5, rotations=features.rotations
        )
        self.qubits = [f"q{i}" for i in range(dice.pick((1, 2, 3, 3, 4, 4, 5)))]
        count = dice.pick((1, 2, 2) if loops else (1, 2, 2, 2, 3, 3))
        self.processes = [
            _Process(
                stages=[f"p{i}_{stage}" for stage in range(2 + dice.below(2 if count == 3 or loops else 3))],
                qubits=self.qubits[i::count] or self.qubits[-1:],
                bits=[f"m{i}_{k}" for k in range(dice.pick((1, 1, 2)))],
            )
            for i in range(count)
        ]
        self.places = [place for process in self.processes for place in process.stages]
        self.marked = [process.stages[0] for process in self.processes]
        self.bits = [bit for process in self.processes for bit in process.bits]
        self.flags: list[str] = []  # written by their loops alone, which makes those converge
        self.transitions: dict[str, Document] = {}
        self.hidden: list[str] = []  # conditions that the observation is unlikely to settle

    def table(self) -> Document:
        """Draws the net, with its registers, its attacker and its secret."""
        dice = self.dice
        attacker = dice.sample(self.qubits, dice.pick((1, 1, 2, 2, 3, 4, 4, 0)))
        prepare = [self.programs.gate(self.qubits) for _ in range(dice.below(2 * len(self.qubits) + 1))]
        if dice.chance(3):
            prepare += self.programs.program(1 + dice.below(2), self.qubits, self.bits)
        if self.loops:
            looping = dice.sample(self.processes, dice.pick((1, 2, 2)))
            for process in looping:
                self._retry(process, alone=len(looping) == 1)
        if not dice.chance(5):
            self._hidden_choice(attacker or self.qubits)
        for process in self.processes:
            for here, there in pairwise(process.stages):
                if not any(t["from"] == [here] and t["to"] == [there] for t in self.transitions.values()):
                    self._step(process, [here], [there])
        extras = (self._choice, self._join, self._fork, self._look, self._choice, self._join)
        for _ in range(dice.below(3 if self.loops else 4)):
            if len(self.transitions) < _MAX_TRANSITIONS:
                dice.pick(extras)(dice.pick(self.processes))
        if self.cycles:
            self._cycle(dice.pick(self.processes))
        if dice.chance(8):
            self.marked = list(dict.fromkeys([*self.marked, dice.pick(self.places)]))
        return {
            "places": self.places,
            "marked": self.marked,
            "qubits": self.qubits,
            "bits": self.bits + self.flags,
            "prepare": "; ".join(prepare),
            "attacker": attacker,
            "secret": self._secret(),
            "transitions": {
                name: self.transitions[name] for name in dice.sample([*self.transitions], len(self.transitions))
            },
        }

    def _secret(self) -> str:
        """A random secret, often one that the observation is unlikely to settle."""
        dice = self.dice
        if self.hidden and not dice.chance(4):
            return dice.pick(self.hidden)
        texts = [transition.get("do", "") for transition in self.transitions.values()]
        written = [bit for bit in self.bits + self.flags if any(f"-> {bit}" in text for text in texts)]
        atoms = [
            f"fired({', '.join(dice.sample([*self.transitions], 1 + dice.below(2)))})",
            dice.pick(written or self.bits),
            dice.pick(self.places),
            f"marking({', '.join(dice.pick(process.stages[::-1][:2]) for process in self.processes)})",
        ]
        return condition(dice, atoms)

    def _add(self, transition: Document) -> str:
        """Adds a transition, and returns its name."""
        name = f"t{len(self.transitions)}"
        self.transitions[name] = {key: value for key, value in transition.items() if value or key == "to"}
        return name

    def _step(self, process: _Process, sources: list[str], targets: list[str]) -> str:
        """A transition that mostly keeps to its process's own qubits and bits."""
        dice = self.dice
        qubits = self.qubits if dice.chance(6) else process.qubits
        bits = self.bits if dice.chance(6) else process.bits
        flags = self.flags + self.bits if dice.chance(5) else []
        guards = [other.retries[place] for other in self.processes for place in sources if place in other.retries]
        if guards and dice.chance(8):
            guards.pop()
        if dice.chance(6):
            guards.append(f"({condition(dice, [*bits, *flags])})")
        return self._add(
            {
                "from": sources,
                "to": targets,
                "if": " and ".join(guards),
                "do": "; ".join(self.programs.program(dice.below(3), qubits, bits, flags)),
                "label": self._label([*bits, *flags]),
                "weight": dice.pick(("1/2", "2/3", 3)) if dice.chance(6) else None,
            }
        )

    def _label(self, bits: list[str]) -> str | list[Document]:
        """A random label, which may read these bits."""
        dice = self.dice
        kind = dice.pick(("silent", "fixed", "silent", "fixed", "fixed", "slot", "cases"))
        if kind == "cases":
            cases: list[Document] = [{"if": condition(dice, bits), "emit": dice.pick((*_LABELS, ""))}]
            return [*cases, {"emit": dice.pick(_LABELS)}] if dice.chance(2) else cases
        if kind == "slot":
            return f"b{{{dice.pick(bits)}}}"
        return dice.pick(_LABELS) if kind == "fixed" else ""

    def _hidden_choice(self, qubits: list[str]) -> None:
        """Two transitions that look alike and treat the attacker's qubits differently."""
        dice = self.dice
        process = dice.pick(self.processes)
        stage = dice.below(len(process.stages) - 1)
        original = self._step(process, [process.stages[stage]], [process.stages[stage + 1]])
        rival = self._add(self.transitions[original])
        coin = dice.pick(process.bits)
        for name in (rival, original)[: 1 + dice.below(2)]:
            lines = [self.transitions[name].get("do", ""), *self.programs.mixture(qubits, coin)]
            self.transitions[name]["do"] = "; ".join(filter(None, lines))
        self.hidden += [f"fired({rival})", f"fired({original})", coin]
        if dice.chance(2):
            self.places.append("trace")
            self.transitions[rival]["to"] = [process.stages[stage + 1], "trace"]
            ends = ", ".join(each.stages[-1] for each in self.processes)
            self.hidden += ["trace", "not trace", f"marking({ends}, trace)", f"not marking({ends})"]

    def _choice(self, process: _Process) -> None:
        """Another way on, or out of the process."""
        stage = self.dice.below(len(process.stages) - 1)
        targets = [] if self.dice.chance(6) else [self.dice.pick(process.stages[stage + 1 :])]
        self._step(process, [process.stages[stage]], targets)

    def _join(self, process: _Process) -> None:
        """Two processes step together, or one ends in the other."""
        sources, targets = [], []
        for partner in (process, *self.dice.sample([p for p in self.processes if p is not process], 1)):
            exits = [i for i, place in enumerate(partner.stages) if place in partner.retries]
            stage = self.dice.pick(exits or range(len(partner.stages)))
            sources.append(partner.stages[stage])
            targets += partner.stages[stage + 1 : stage + 2]
        self._step(process, sources, targets)

    def _fork(self, process: _Process) -> None:
        """Starts a later process, or runs into its token: contact."""
        stage = self.dice.below(len(process.stages) - 1)
        targets = [process.stages[stage + 1]]
        for other in self.dice.sample(self.processes[self.processes.index(process) + 1 :], 1):
            targets.append(other.stages[0])
            if other.stages[0] in self.marked and not self.dice.chance(3):
                self.marked.remove(other.stages[0])
        self._step(process, [process.stages[stage]], targets)

    def _look(self, process: _Process) -> None:
        """A step that needs another token and leaves it where it is."""
        stage = self.dice.below(len(process.stages) - 1)
        seen = self.dice.sample([place for place in self.places if place not in process.stages], 1)
        self._step(process, [process.stages[stage], *seen], [process.stages[stage + 1], *seen])

    def _cycle(self, process: _Process) -> None:
        """A way back, which is always observed."""
        stage = self.dice.below(len(process.stages))
        name = self._step(process, [process.stages[stage]], [self.dice.pick(process.stages[: stage + 1])])
        self.transitions[name]["label"] = self.dice.pick(_LABELS)

    def _retry(self, process: _Process, alone: bool) -> None:
        """Repeats until success: in place, or by an attempt and a way back that uses up one failure."""
        dice = self.dice
        in_place = dice.chance(2)
        flag = f"f{len(self.flags)}"
        success, failure = (flag, f"not {flag}") if in_place else (f"not {flag}", flag)
        # Brute force follows a loop until it is negligible, so two loops together must seldom fail.
        if alone and not self.programs.diagonal and dice.chance(3):
            qubit = dice.pick(process.qubits)
            lines = [f"RX {qubit}", f"M {qubit} -> {flag}"]
        else:
            risk = Fraction(1, dice.pick((1000, 10, 100) if alone else (1000, 10_000)))
            lines = (
                self.programs.program(dice.below(2), process.qubits, process.bits) if risk < Fraction(1, 100) else []
            )
            lines.append(f"COIN({1 - risk if in_place else risk}) -> {flag}")
        lines += [self.programs.gate(process.qubits) + dice.pick((f" if {failure}", "")) for _ in range(dice.below(3))]
        self.flags.append(flag)
        attempt = {"do": "; ".join(lines), "label": [{"if": success, "emit": "a"}] if dice.chance(4) else ""}
        stage = dice.below(len(process.stages) - 1)
        here, there = process.stages[stage : stage + 2]
        process.retries[here if in_place else there] = success
        if in_place:
            self._add({"from": [here], "to": [here], "if": failure, **attempt})
        else:
            self._add({"from": [here], "to": [there], **attempt})
            again = self._add({"from": [there], "to": [here], "if": failure, "do": f"SET false -> {flag}"})
            self.hidden.append(f"fired({again})")
