"""The search without states, then the values, then the graph less what they show to be impossible."""

from collections.abc import Iterator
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
from .flow import ROOT, Flow
from .graph import PauliGraph
from .layout import Layout, RegisterSet
from .loops import Totals, sum_values
from .moves import pauli_moves
from .paths import CERTAIN, Paths
from .steering import FiringCase, Steering
from .strings import IDENTITY, ONLY_IDENTITY, PauliSum, TooManyTerms, expectation
from .view import View
from .witnesses import Witnesses

_Fault = tuple[int, Firing, FiringCase]  # a node, and a case of one of its firings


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
    """Explores the question, or refuses it if it asks about infinitely many observations.

    Without states, the search may meet a cycle with an event in it that no run can repeat for ever. So depths 1, 2,
    4, ... are then tried, until no run gets that deep, or one has a cycle that really repeats.
    """
    with suppress(EndlessLog):
        return explore(question)
    for depth in (1 << k for k in range(MAX_PROBED_DEPTH.bit_length())):
        found = explore(replace(question, depth=depth))
        longest = [n for n in found.paths.reached[1:] if found.nodes[n].control.observation.size == depth]
        if not longest:
            return found
        if cycle := endless_cycle(found.paths.possible(min(longest)), found.nodes, found.budget):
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
    """One search, and the values on it. A node exists if its weight is not 0.

    Besides weights and the attacker's view, the values must settle two doubts that a search without states leaves:
    whether a transition can be silent at an end, and whether a counter can leave its range.
    """

    def __init__(self, steering: Steering, view: View, max_nodes: int, progress: Progress, question: Question) -> None:
        self._steering, self._view, self.budget = steering, view, steering.budget
        self._searched = search(Controls(steering.net, question, steering), Room(question, max_nodes), progress)
        self.nodes = self._searched.nodes
        progress(f"pulling {len(view.strings):,} Paulis back through {len(self.nodes):,} nodes")

        awake = [node.awake for node in self.nodes]
        found = {ROOT: [self._searched.start]} | dict(enumerate(awake))
        successors = [[to for move in each for to in move.targets if to is not None] for each in awake]
        order = [[ROOT], *components(successors)]
        faults = [*self._faults(awake)]

        # Every node is asked for its weight, an end also for the view and its silences, and a fault for its chance.
        self._layout = layout = Layout(steering.net, found, order, self._read(faults), self.budget)
        self._silences = {number: dict(self._silences_at(number)) for number in self._searched.ends}
        chances = [steering.compiled(case.residual, layout.compiler).adjoint().pull(CERTAIN) for _, _, case in faults]
        asked = dict.fromkeys(range(len(self.nodes)), ONLY_IDENTITY)
        for number, silences in self._silences.items():
            asked[number] = view.strings.union(*silences.values()) if silences else view.strings
        for (number, _, _), chance in zip(faults, chances, strict=True):
            asked[number] = asked[number].union(chance)

        bits = {ROOT: 0} | {node.number: node.bits for node in self.nodes}
        moves = {number: [*pauli_moves(steering, layout, number, bits[number], found[number])] for number in found}
        flow = Flow(moves, order, asked, self.budget)
        self._totals = Totals(flow, newest=steering.net.model.least_format > 2 or bool(question.scheduler))
        self._is_pruned = flow.prune()
        self.paths = Paths(self._totals)
        self._witnesses = Witnesses(steering, layout, self.paths)
        for (number, firing, case), chance in zip(faults, chances, strict=True):
            if expectation(chance, self._totals.values.get(number, {})):
                raise fault(InputError(case.variant.fault), self._witnesses.to(number, chance), firing.name)

    def graph(self) -> PauliGraph:
        """What exists of the graph, with the values of its ends."""
        searched, view, nodes, totals = self._searched, self._view, self.nodes, self._totals
        only_asked = totals.unsummed or any(self._silences.values())  # neither may refuse where nothing is asked
        ends = [number for number in (searched.counted if only_asked else searched.ends) if totals.values.get(number)]
        for number in ends:
            self._refuse_unclear_silence(number)
        flow = self._prune_nodes() if self._is_pruned else totals.flow
        values, solution = totals.values, totals.solution
        if totals.unsummed:  # their values were stand-ins, which only told what is possible
            needed = Flow(flow.moves, flow.components, dict.fromkeys(ends, view.strings), self.budget)
            values, solution = sum_values(needed, ends, totals.unsummed, totals.newest)
        kept = {number: values[number] for number in ends}
        letters = self._layout.letters
        return PauliGraph(
            searched.controls,
            self._pruned(ROOT, searched.start),
            nodes,
            ends,
            searched.finished,
            [number for component in flow.components[1:] for number in component],
            [kept[number][IDENTITY] if number in kept else ZERO for number in range(len(nodes))],
            bool(flow.loops),
            totals.refusals,
            solution={n: {letters(n, string): x for string, x in each.items()} for n, each in solution.items()},
            posterior=lambda numbers, policy: view.posterior(((nodes[n].bits, kept[n]) for n in numbers), policy),
            reads_state=self._steering.reads_state,
            find_run=cache(self._witnesses.to),
        )

    def _faults(self, awake: list[list[Move]]) -> Iterator[_Fault]:
        """Yields each case of a move that would take a counter out of its range."""
        for node, moves in zip(self.nodes, awake, strict=True):
            for move in moves:
                for case in self._steering.cases(move.firing, node.bits & move.firing.named_bits):
                    if case.variant.fault:
                        yield node.number, move.firing, case

    def _read(self, faults: list[_Fault]) -> dict[int, RegisterSet]:
        """The registers whose values are asked at each node: the attacker's, and those of a silence or a fault."""
        net = self._steering.net
        held = net.set_of(net.model.attacker)
        read = {end: held | union(each.registers for each in self._maybe_silent(end)) for end in self._searched.ends}
        for number, firing, _ in faults:
            read[number] = read.get(number, 0) | firing.registers
        return read

    def _maybe_silent(self, number: int) -> list[Firing]:
        """The firings of the enabled transitions at a node whose labels let them be silent."""
        controls, enabled = self._searched.controls, self._searched.plan(self.nodes[number]).enabled
        return [controls.firings.forgetting(t, 0) for t in members(enabled & ~controls.net.visible)]

    def _silences_at(self, number: int) -> Iterator[tuple[str, PauliSum]]:
        """Yields each enabled transition that is silent in some states, with its silence."""
        bits = self.nodes[number].bits
        for firing in self._maybe_silent(number):
            if silence := self._steering.silence(firing, bits & firing.named_bits, self._layout.compiler):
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
        for node in self.nodes:
            node.moves = [move if isinstance(move, str) else self._pruned(node.number, move) for move in node.moves]
        moves, reached = self._totals.flow.moves, self.paths.reached
        ranks = {number: rank for rank, number in enumerate(reached)}
        successors = [[ranks[to] for move in moves[number] for to in move.targets.values()] for number in reached]
        order = [[reached[rank] for rank in component] for component in components(successors)]
        return Flow(moves, order, {}, self.budget)

    def _pruned(self, number: int, move: Move) -> Move:
        """A node's move without its impossible edges. Those out of scope stay, as nothing is known of them."""
        own = (each for each in self._totals.flow.moves[number] if each.firing is move.firing)
        possible = {each.case.edges[choice].outcomes for each in own for choice in each.targets}
        edges = zip(move.edges, move.targets, strict=True)
        kept = [(edge, to) for edge, to in edges if to is None or edge.outcomes in possible]
        return move._replace(edges=[edge for edge, _ in kept], targets=[to for _, to in kept])
