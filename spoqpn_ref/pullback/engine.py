"""The search without states, then the values, then the graph less what they show to be impossible."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import cache, partial

from ..bitsets import members, union
from ..errors import InputError, LimitError
from ..explore.budget import Budget
from ..explore.components import components
from ..explore.control import Controls
from ..explore.firing import Firing, fault
from ..explore.indexed_net import IndexedNet
from ..explore.linear import ZERO
from ..explore.nodes import Move
from ..explore.room import Room
from ..explore.search import EndlessLog, search
from ..limits import MAX_NODES, MAX_PROBED_DEPTH, MAX_TERMS, pauli_nodes
from ..model.conditions import Condition, Connective
from ..model.programs import Assign
from ..model.question import Question
from ..progress import Progress
from .cycles import endless_cycle
from .flow import ROOT, Flow, NodeValues
from .graph import PauliGraph
from .layout import Layout
from .loops import Totals, sum_values
from .moves import pauli_moves
from .paths import CERTAIN, Paths
from .steering import Case, Steering
from .strings import IDENTITY, ONLY_IDENTITY, PauliSum, TooManyTerms, expectation
from .view import View
from .witnesses import Witnesses


def explore_paulis(net: IndexedNet, question: Question, max_nodes: int, progress: Progress) -> PauliGraph:
    """The graph of the paulis engine, with the values of its ends."""
    terms = MAX_TERMS * max(max_nodes, MAX_NODES) // MAX_NODES
    budget = Budget(
        terms,
        lambda: LimitError(f"pulling the Paulis back takes more than {terms:,} terms. {_why_many_terms(net)}"),
        lambda spent: progress(f"pulling Paulis back: {spent:,} terms"),
    )
    steering = Steering(net, budget)
    explore = partial(_Exploration, steering, View(steering), pauli_nodes(max_nodes), progress)
    try:
        return _bounded(explore, question).graph()
    except TooManyTerms as error:
        raise LimitError(f"{error}. {_why_many_terms(net)}") from None


def _bounded(explore: "partial[_Exploration]", question: Question) -> "_Exploration":
    """Explores all observations, or refuses if they have no end.

    A cycle with an event in it may be impossible, or become so. Then some depth cuts nothing off.
    """
    with suppress(EndlessLog):
        return explore(question)
    for depth in (1 << k for k in range(MAX_PROBED_DEPTH.bit_length())):
        found = explore(replace(question, depth=depth))
        longest = [number for number in found.existing if found.nodes[number].control.observation.size == depth]
        if not longest:
            return found
        if cycle := endless_cycle(found.paths.possible(longest[0]), found.nodes, found.budget):
            raise EndlessLog.through(cycle, question)
    raise LimitError(
        f"there are observations of {MAX_PROBED_DEPTH} events, and the paulis engine cannot tell whether there is a "
        "longest. Give a depth (--depth, verify.depth) or list the observations (--observe, verify.observations)"
    )


def _why_many_terms(net: IndexedNet) -> str:
    """Names those causes of many terms that this model has."""

    def is_nonlinear(condition: Condition) -> bool:
        return isinstance(condition, Connective) and (
            condition.kind in ("and", "or") or any(map(is_nonlinear, condition.operands))
        )

    model = net.model
    conditions = [instruction.condition for program in model.programs for instruction in program.instructions]
    conditions += [op.value for program in model.programs for op in program.operations if isinstance(op, Assign)]
    causes = {
        "the attacker's registers": model.attacker,
        "the counters": model.counters,
        "the bits that guards, labels and the question read": net.control_bits & net.set_of(model.bits),
        "the steps that are not Clifford": not model.stabilizer,
        "each `and` or `or` of results in a program": any(map(is_nonlinear, conditions)),
        "the registers that a silent loop changes": net.silent_loops,
    }
    return f"Terms multiply with {', '.join(cause for cause, present in causes.items() if present) or 'the nodes'}"


class _Exploration:
    """One search, and the values on it. A node exists if its weight is not 0."""

    def __init__(self, steering: Steering, view: View, max_nodes: int, progress: Progress, question: Question) -> None:
        net = steering.net
        self._steering, self._view = steering, view
        self.budget = steering.budget
        self._controls = Controls(net, question, steering)
        searched = search(self._controls, Room(question, max_nodes), progress)
        self._start, self.nodes, ends, self._finished = searched.start, searched.nodes, searched.ends, searched.finished
        progress(f"pulling {len(view.strings):,} Paulis back through {len(self.nodes):,} nodes")

        found = {ROOT: [self._start]} | {number: node.awake for number, node in enumerate(self.nodes)}
        successors = [
            [to for move in found[n] for to in move.targets if to is not None] for n in range(len(self.nodes))
        ]
        order = [[ROOT], *components(successors)]

        # Besides weights and the attacker's view, the values must show whether a silence or a fault is possible.
        faults = [*self._faults(found)]
        held = net.set_of(net.model.attacker)
        read = {number: held | union(firing.registers for firing in self._maybe_silent(number)) for number in ends}
        for number, firing, _ in faults:
            read[number] = read.get(number, 0) | firing.registers
        self._layout = layout = Layout(net, found, order, read, self.budget)
        self._silences = {number: dict(self._silences_at(number)) for number in ends}
        chances = [steering.compiled(case.residual, layout.compiler).adjoint().pull(CERTAIN) for _, _, case in faults]
        asked = dict.fromkeys(range(len(self.nodes)), ONLY_IDENTITY)
        for number, silences in self._silences.items():
            asked[number] = view.strings.union(*silences.values()) if silences else view.strings
        for (number, _, _), chance in zip(faults, chances, strict=True):
            asked[number] = asked[number].union(chance)

        moves = {
            n: [*pauli_moves(steering, layout, n, 0 if n == ROOT else self.nodes[n].bits, found[n])] for n in found
        }
        self._totals = Totals(
            Flow(moves, order, asked, self.budget), net.model.least_format > 2 or bool(question.scheduler)
        )
        self._is_pruned = self._totals.flow.prune()
        self.paths = Paths(self._totals)
        self.existing = sorted(self.paths.reached[1:])
        self._witnesses = Witnesses(steering, layout, self.paths)
        for (number, firing, case), chance in zip(faults, chances, strict=True):
            if expectation(chance, self._totals.values.get(number, {})):
                raise fault(InputError(case.variant.fault), self._witnesses.to(number, chance), firing.name)

    def graph(self) -> PauliGraph:
        """What exists of the graph, with the values of its ends."""
        net, view, nodes, totals = self._steering.net, self._view, self.nodes, self._totals
        ends = [number for number in self._silences if totals.values.get(number)]
        if totals.unsummed or any(self._silences.values()):  # neither matters where nothing is asked
            is_asked = cache(self._controls.scope.is_asked)
            ends = [number for number in ends if is_asked(nodes[number].control.observation)]
        for number in ends:
            self._refuse_unclear_silence(number)
        flow = self._prune_nodes() if self._is_pruned else totals.flow
        values, solution = totals.values, totals.solution
        if totals.unsummed:
            needed = Flow(flow.moves, flow.components, dict.fromkeys(ends, view.strings), self.budget)
            values, solution = sum_values(needed, ends, totals.unsummed, totals.newest)
        kept: NodeValues = {number: values[number] for number in ends}
        return PauliGraph(
            self._controls,
            self._start,
            nodes,
            ends,
            self._finished,
            [number for component in flow.components[1:] for number in component],
            [kept[number][IDENTITY] if number in kept else ZERO for number in range(len(nodes))],
            bool(flow.loops),
            totals.refusals,
            control=net.names_in(net.control_bits & net.set_of(net.model.bits)),
            solution={
                n: {self._layout.letters(n, string): x for string, x in each.items()} for n, each in solution.items()
            },
            posterior=lambda numbers, policy: view.posterior(((nodes[n].bits, kept[n]) for n in numbers), policy),
            reads_state=self._steering.reads_state,
            find_run=cache(self._witnesses.to),
        )

    def _faults(self, found: Mapping[int, list[Move]]) -> Iterator[tuple[int, Firing, Case]]:
        """Yields each case of a move that would take a counter out of its range, after its node and its firing."""
        for number, node in enumerate(self.nodes):
            for firing, _, _, _ in found[number]:
                for case in self._steering.cases(firing, node.bits & firing.named_bits):
                    if case.variant.fault:
                        yield number, firing, case

    def _maybe_silent(self, number: int) -> list[Firing]:
        """The firings of the enabled transitions at a node whose labels let them be silent."""
        node, controls = self.nodes[number], self._controls
        enabled = controls.plan(node.control, node.bits).enabled
        return [controls.firings.forgetting(t, 0) for t in members(enabled & ~controls.net.visible)]

    def _silences_at(self, number: int) -> Iterator[tuple[str, PauliSum]]:
        """Yields each enabled transition that is silent in some states, with its silence."""
        node = self.nodes[number]
        for firing in self._maybe_silent(number):
            if silence := self._steering.silence(firing, node.bits & firing.named_bits, self._layout.compiler):
                yield firing.name, silence

    def _refuse_unclear_silence(self, number: int) -> None:
        """Refuses an end of which some configurations may be settled and others not."""
        for name, silence in self._silences[number].items():
            if expectation(silence, self._totals.values[number]):
                raise LimitError(
                    f"transition {name} can be silent in some states and not in others, so the paulis engine cannot "
                    "tell which configurations are settled. Give each of its outcomes a label, or let it be silent "
                    "and label a next transition whose `if` reads the result"
                )

    def _prune_nodes(self) -> Flow:
        """Drops the impossible edges from the nodes too. Returns the rest, each node after one that leads to it."""
        moves, reached = self._totals.flow.moves, self.paths.reached

        def pruned(number: int, move: Move) -> Move:
            own = (each for each in moves[number] if each.firing is move.firing)
            possible = {
                self._steering.edge(move.firing, each.case.ends[c]).outcomes for each in own for c in each.targets
            }
            edges = zip(move.edges, move.targets, strict=True)
            kept = [(edge, to) for edge, to in edges if to is None or edge.outcomes in possible]
            return move._replace(edges=[edge for edge, _ in kept], targets=[to for _, to in kept])

        self._start = pruned(ROOT, self._start)
        for number, node in enumerate(self.nodes):
            node.moves = [move if isinstance(move, str) else pruned(number, move) for move in node.moves]
        ranks = {number: rank for rank, number in enumerate(reached)}
        successors = [[ranks[to] for move in moves[number] for to in move.targets.values()] for number in reached]
        order = [[reached[rank] for rank in component] for component in components(successors)]
        return Flow(moves, order, {}, self.budget)
