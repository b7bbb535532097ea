"""The search without states, then the values, then the graph less what they show to be impossible."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from functools import cache, partial

from ..bitsets import members, union
from ..errors import LimitError
from ..explore.components import components
from ..explore.control import Controls
from ..explore.firing import Firing
from ..explore.graph import Fan
from ..explore.hazards import never_settles, warnings
from ..explore.indexed_net import IndexedNet
from ..explore.search import EndlessLog, search
from ..limits import MAX_NODES, MAX_PAULI_NODES, MAX_PROBED_DEPTH, MAX_TERMS
from ..model.question import Question
from ..progress import Progress
from .cycles import endless_cycle
from .flow import ROOT, Flow, Part, Values
from .graph import PauliGraph
from .hops import Hop, hops_of
from .layout import Layout
from .loops import Survey, sum_values
from .paths import Paths
from .steering import Steering
from .view import View
from .witnesses import Witnesses
from .words import IDENTITY, Budget, Sum, expectation


def explore_paulis(net: IndexedNet, question: Question, max_nodes: int, progress: Progress) -> PauliGraph:
    room = max(max_nodes, MAX_NODES)
    steering = Steering(net, Budget(MAX_TERMS * room // MAX_NODES))
    view, max_nodes = View(steering), min(max_nodes, MAX_PAULI_NODES * room // MAX_NODES)
    try:
        return _Exploration(steering, view, question, max_nodes, progress).graph()
    except EndlessLog:
        pass
    # The cycle that the search met may be impossible, or become so. Then some depth cuts nothing off.
    for depth in (1 << k for k in range(MAX_PROBED_DEPTH.bit_length())):
        found = _Exploration(steering, view, replace(question, depth=depth), max_nodes, progress)
        longest = [number for number in found.existing if found.nodes[number].control.observation.size == depth]
        if not longest:
            return found.graph()
        if cycle := endless_cycle(found.paths.possible(longest[0]), found.nodes, steering.budget):
            raise EndlessLog.through(cycle, question)
    raise LimitError(
        f"there are observations of {MAX_PROBED_DEPTH} events, and the paulis engine cannot tell whether there is a "
        "longest. Give a depth (--depth, verify.depth) or list the observations (--observe, verify.observations)"
    )


class _Exploration:
    def __init__(self, steering: Steering, view: View, question: Question, max_nodes: int, progress: Progress) -> None:
        self._steering, self._view, self._question = steering, view, question
        self._budget = steering.budget
        self._controls = Controls(steering.net, question, steering)
        self._start, self.nodes, ends, self._finished = search(self._controls, question, max_nodes, progress)
        progress(f"pulling {len(view.words):,} Paulis back through {len(self.nodes):,} nodes")

        fans = {ROOT: [self._start]} | {number: node.fans for number, node in enumerate(self.nodes)}
        successors = [[to for fan in fans[n] for to in fan.targets if to is not None] for n in range(len(self.nodes))]
        parts = [[ROOT], *components(successors)]
        held = steering.net.set_of(steering.net.model.attacker)
        read = {number: held | union(firing.registers for firing in self._maybe_silent(number)) for number in ends}
        self._layout = Layout(steering.net, fans, parts, read)
        self._silence = cache(partial(steering.silence, columns=self._layout.columns))
        self._silences = {number: dict(self._silences_at(number)) for number in ends}
        asked = dict.fromkeys(range(len(self.nodes)), frozenset([IDENTITY]))
        for number, silences in self._silences.items():
            asked[number] = view.words.union(*silences.values()) if silences else view.words
        hops = hops_of(steering, self._layout, fans, {ROOT: 0} | {n: node.bits for n, node in enumerate(self.nodes)})
        self._survey = Survey(Flow(hops, parts, asked, self._budget))
        self.existing = [number for number in range(len(self.nodes)) if self._survey.values.get(number)]
        self.paths = Paths(self._survey)

    def graph(self) -> PauliGraph:
        net, view, nodes = self._steering.net, self._view, self.nodes
        ends = [number for number in self._silences if self._survey.values.get(number)]
        if self._survey.unsummed or any(self._silences.values()):  # neither matters where nothing is asked
            is_asked = cache(self._controls.scope.is_asked)
            ends = [number for number in ends if is_asked(nodes[number].control.observation)]
        for number in ends:
            self._refuse_unclear_silence(number)
        flow = self._prune()
        values = self._survey.values
        if self._survey.unsummed:
            asked = dict.fromkeys(ends, view.words)
            values = sum_values(Flow(flow.hops, flow.parts, asked, self._budget), ends, self._survey.unsummed)
        kept: Values = {number: values[number] for number in ends}
        warned = warnings(self._controls, self._question, (nodes[n] for n in self.existing), (nodes[n] for n in ends))
        return PauliGraph(
            self._question,
            self._controls,
            self._start,
            nodes,
            ends,
            self._finished,
            [number for part in flow.parts[1:] for number in part],
            [kept[number][IDENTITY] if number in kept else Fraction(0) for number in range(len(nodes))],
            bool(flow.loops),
            not self._survey.refusals,
            warned if ends else warned + never_settles(self._survey.refusals),
            "paulis",
            control=net.names_in(self._steering.control),
            posterior=lambda numbers, policy: view.posterior(((nodes[n].bits, kept[n]) for n in numbers), policy),
            reads_state=self._steering.reads_state,
            find_run=cache(Witnesses(net.model, self._layout, self._survey, self.paths).to),
        )

    def _maybe_silent(self, number: int) -> list[Firing]:
        node, controls = self.nodes[number], self._controls
        enabled = controls.plan(node.control, node.bits).enabled
        return [controls.firings.forgetting(t, 0) for t in members(enabled & ~controls.net.visible)]

    def _silences_at(self, number: int) -> Iterator[tuple[str, Sum]]:
        """Of the enabled transitions that are silent in some states."""
        node = self.nodes[number]
        for firing in self._maybe_silent(number):
            if silence := self._silence(firing, node.bits & firing.named_bits, node.state):
                yield firing.name, silence

    def _refuse_unclear_silence(self, number: int) -> None:
        for name, silence in self._silences[number].items():
            if expectation(silence, self._survey.values[number]):
                raise LimitError(
                    f"transition {name} can be silent in some states and not in others, so the paulis engine cannot "
                    "tell which configurations are settled. Give each of its outcomes a label, or let it be silent "
                    "and label a next transition whose `if` reads the result"
                )

    def _prune(self) -> Flow:
        """Takes the impossible edges out of the nodes. Returns what is left, each node after one that leads to it."""
        whole = self._survey.flow
        if len(whole.possible) == sum(len(hop.targets) for hops in whole.hops.values() for hop in hops):
            return whole

        def pruned(number: int, fan: Fan) -> Fan:
            edges = zip(fan.edges, fan.targets, strict=True)
            kept = [(edge, to) for edge, to in edges if to is None or (number, fan.firing, edge[2]) in whole.possible]
            return fan._replace(edges=[edge for edge, _ in kept], targets=[to for _, to in kept])

        self._start = pruned(ROOT, self._start)
        for number, node in enumerate(self.nodes):
            node.moves = [move if isinstance(move, str) else pruned(number, move) for move in node.moves]
        hops = {number: [_possible(hop, number, whole) for hop in each] for number, each in whole.hops.items()}
        reached, ranks = [ROOT], {ROOT: 0}
        for number in reached:
            for target in (target for hop in hops[number] for target in hop.targets.values() if target not in ranks):
                ranks[target] = len(reached)
                reached.append(target)
        successors = [[ranks[to] for hop in hops[number] for to in hop.targets.values()] for number in reached]
        parts: list[Part] = [[reached[rank] for rank in part] for part in components(successors)]
        return Flow(hops, parts, {}, self._budget)


def _possible(hop: Hop, source: int, flow: Flow) -> Hop:
    return hop._replace(targets={c: to for c, to in hop.targets.items() if (source, hop.firing, c) in flow.possible})
