"""The six caveats by their definitions, on the graph of every order of firing. The secret must not use `fired`."""

from collections.abc import Hashable, Iterable
from functools import reduce
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from spoqpn_ref.model.net import Model
from spoqpn_ref.model.question import Question

from .net import Configuration, DenseNet, is_settled, net_for
from .orders import is_prefix, isomorphic, order_of
from .programs import fingerprint
from .simulator import OutOfSteps, counts, situation

Numbers = NDArray[np.float64]
_CLOSE = 1e-9


class Runs:
    """A node for each situation in scope, and for each transition the matrix of its weights between them."""

    def __init__(self, model: Model, question: Question, max_nodes: int) -> None:
        self.model, self.question = model, question
        self.listed = [order_of(each) for each in question.observations or ()]
        self.nodes: list[Configuration] = []
        self._numbers: dict[Hashable, int] = {}
        net = net_for(model, question)
        starts = [(self._number(start), start.weight) for start in net.starts()]
        self.firings: list[list[int | None]] = [[number for number, _ in starts]]  # None for an outcome out of scope
        self.outside: list[Configuration] = []
        self.steps = {t.name: np.zeros((max_nodes, max_nodes)) for t in net.transitions}
        self.silent = np.zeros((max_nodes, max_nodes))
        self.settled, self.stops, self.leaving, self.ends = set[int](), set[int](), set[int](), set[int]()
        for number, now in enumerate(self.nodes):  # the list grows meanwhile
            extensions = []
            for t in net.enabled(now):
                self.firings.append([])
                for after in net.fire(now, t):
                    extensions.append(after)
                    if not self._in_scope(after):
                        self.leaving.add(number)
                        self.outside.append(after)
                        self.firings[-1].append(None)
                        continue
                    if (target := self._number(after)) == max_nodes:
                        raise OutOfSteps(f"{model.name} has more than {max_nodes} situations")
                    self.firings[-1].append(target)
                    self.steps[t.name][number, target] += after.weight / now.weight
                    self.silent[number, target] += after.observation == now.observation
            asked = not self.listed or any(isomorphic(now.observation, each) for each in self.listed)
            self.settled |= {number} if is_settled(now, extensions) else set()
            self.stops |= set() if extensions else {number}
            self.ends |= {number} if asked and counts(now, extensions, question) else set()
        size = len(self.nodes)
        self.steps = {name: matrix[:size, :size] for name, matrix in self.steps.items()}
        self.any_step = sum(self.steps.values(), np.zeros((size, size)))
        self.behind = self._sums(net)
        self.weights = sum(weight * self.behind[number] for number, weight in starts) + np.zeros(size)

    def _number(self, now: Configuration) -> int:
        number = self._numbers.setdefault(situation(now), len(self.nodes))
        self.nodes += [now] * (number == len(self.nodes))
        return number

    def _in_scope(self, now: Configuration) -> bool:
        if self.listed:
            return any(is_prefix(now.observation, each) for each in self.listed)
        return not isinstance(self.question.depth, int) or len(now.observation) <= self.question.depth

    def _sums(self, net: DenseNet) -> Numbers:
        """The weight of all that leads from one node to another, among those behind which something counts.

        Without a scheduler each configuration counts once, by Cartier and Foata's inversion: the sets of independent
        transitions that it can begin with are included and excluded in turn.
        """
        first = np.zeros_like(self.any_step)
        for size in range(1, 2 if self.question.scheduler else len(self.steps) + 1):
            for names in combinations(self.steps, size):
                if all(u not in net.dependents[t] for t, u in combinations(names, 2)):
                    first -= (-1) ** size * reduce(np.matmul, map(self.steps.__getitem__, names))
        useful = sorted(leading_to(self.ends, self.any_step))
        sums = np.zeros_like(first)
        sums[np.ix_(useful, useful)] = np.linalg.inv(np.eye(len(useful)) - first[np.ix_(useful, useful)])
        return sums

    def caveats(self, *, passes: bool) -> tuple[set[str], set[str]]:
        """Those that apply, and those on which the definitions are silent.

        They are silent on `choices` between outcomes behind which runs are lost to `unsettled` or `listed`, and
        on `listed` if the runs that leave the list never end.
        """
        question, every = self.question, set(range(len(self.nodes)))
        if question.scheduler:
            traps = every - leading_to(self.stops | self.leaving, self.any_step)
        else:
            traps = every - leading_to(self.settled, self.silent)
        unlisted = self.leaving | (self.stops - self.ends) if self.listed else set()
        losing, h = leading_to(traps | unlisted, self.any_step), self.behind[:, sorted(self.ends)].sum(axis=1)
        ignored = {*losing, None} if self.listed else losing
        compared = ([0 if n is None else h[n] for n in firing if n not in ignored] for firing in self.firings)
        uneven = any(max(each) - min(each) > _CLOSE for each in compared if each)
        deepest = (self.nodes[n] for n in self.ends if len(self.nodes[n].observation) == question.depth)
        weighs_choices = question.asks_figures and not question.scheduler
        applies = {
            "odds": passes and not question.overall and self._leakage_of_logs() > question.epsilon + _CLOSE,
            "vacuous": passes and not any(self.nodes[number].satisfies(self.model.secret) for number in self.ends),
            "unsettled": traps,
            "choices": weighs_choices and uneven,
            "cut": question.asks_figures and any(map(DenseNet(self.model).enabled, deepest)),
            "listed": question.asks_figures and unlisted and (self.stops - self.ends or self._ends_outside()),
        }
        is_open = {"choices": weighs_choices and losing, "listed": question.asks_figures and unlisted}
        return {name for name in applies if applies[name]}, {name for name in is_open if is_open[name]}

    def _ends_outside(self) -> bool:
        """Whether a run that has left the scope can come to an end."""
        net, pending, met = DenseNet(self.model), list(self.outside), set[Hashable]()
        for now in pending:  # the list grows meanwhile
            if (here := (now.marking, now.bits, fingerprint(now.state))) not in met:
                met.add(here)
                if not (extensions := net.extensions(now)):
                    return True
                pending += extensions
        return False

    def _leakage_of_logs(self) -> float:
        """The distance of the two sides' distributions of logs, over the runs that `overall` would count."""
        logs, sides = [], np.zeros((2, len(self.nodes)))
        for number in self.ends:
            now = self.nodes[number]
            if self.listed or number in self.stops or len(now.observation) == self.question.depth:
                logs.append(now.observation)
                log = next(i for i, seen in enumerate(logs) if isomorphic(seen, now.observation))
                sides[int(now.satisfies(self.model.secret)), log] += self.weights[number]
        public, secret = sides
        if not (secret.any() and public.any()):
            return float(secret.any())
        return float(abs(secret / secret.sum() - public / public.sum()).sum() / 2)


def leading_to(goals: Iterable[int], edges: Numbers) -> set[int]:
    """The goals, and the nodes with a path to one."""
    found = set(goals)
    while more := set(np.flatnonzero(edges[:, sorted(found)].any(axis=1)).tolist()) - found:
        found |= more
    return found
