"""The values x(node, string) of a graph: sets of demanded strings go backwards, and then their values forwards."""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from functools import cache, partial
from typing import NamedTuple

from ..core.errors import require
from ..core.numbers import ONE, Vector, add_to, combination, scaled
from ..core.proof.edges import START
from ..core.proof.graph import Graph
from .adjoints import Adjoint
from .linear import dot
from .loops import solved, summed
from .moves import Flow, Moves
from .net import PauliNet
from .operators import PauliSum, complement
from .solutions import Solution, Unknown


class Zero(NamedTuple):
    """A positive operator whose value at a node must be 0, and the rejection if it is not."""

    operator: PauliSum
    obligation: str
    where: str
    reason: str


def flat(flow: Flow) -> Vector[Unknown]:
    """The values of all nodes as one vector."""
    return {(node, string): value for node, values in flow.items() for string, value in values.items()}


def nested(vector: Vector[Unknown]) -> Flow:
    """The inverse of `flat`."""
    flow: Flow = {}
    for (node, string), value in vector.items():
        flow.setdefault(node, {})[string] = value
    return flow


def zeros_of(net: PauliNet, moves: Moves, graph: Graph) -> Iterator[tuple[int, Zero]]:
    """What must be 0, and at which node, if no edge is missing and every end is settled."""

    @cache
    def left_out(adjoint: Adjoint, tags: frozenset[int]) -> PauliSum:
        if len(tags) == 2 ** adjoint.residual.tagged.bit_count() and not adjoint.may_fail:
            return {}
        return complement(adjoint(dict.fromkeys(tags, ONE)))

    for node, own in moves.at.items():
        for move in own:
            missing, where = left_out(move.firing.adjoint, frozenset(move.to)), graph.where(node, move.transition.name)
            failure = ", or a counter can leave its range or a divisor be 0" if move.firing.adjoint.may_fail else ""
            yield node, Zero(missing, "impossible", where, f"a missing edge can happen{failure}")
    for end in graph.ends:
        for name, transition in net.enabled_at(end.values, end.observation).items():
            silence = net.silence(transition, end.values & transition.bits)
            reason = f"{name} can still fire silently in some of its states"
            yield end.number, Zero(silence, "settled", f"node {end.number}", reason)


class Values:
    """Works out the values of the `wanted` strings at the ends, and those of the zeros."""

    def __init__(self, net: PauliNet, moves: Moves, graph: Graph, wanted: set[int]) -> None:
        self.net, self.moves, self.ends, self.wanted = net, moves, {end.number for end in graph.ends}, wanted
        self.zeros: dict[int, list[Zero]] = defaultdict(list)
        for node in self.ends:
            moves.demand(node, wanted)
        for node, zero in zeros_of(net, moves, graph):
            if zero.operator:
                self.zeros[node].append(zero)
                moves.demand(node, set(zero.operator))

    def checked(self, solutions: dict[range, Solution], scale: Fraction) -> Flow:
        """The wanted values at each end, once all the zeros hold. The `solutions` are `scale` times too large."""
        found = nested(scaled(self.total(solutions, scale), 1 / scale))
        for node, zeros in sorted(self.zeros.items()):
            for i, zero in enumerate(zeros):
                require(~i not in found.get(node, ()), zero.obligation, zero.where, zero.reason)
        return found

    def readings(self, flow: Flow) -> Vector[Unknown]:
        """What is read of some nodes' values: the wanted ones, and that of an i-th zero as if of the string ~i."""
        read: Vector[Unknown] = {}
        for node, values in flow.items():
            if node in self.ends:
                read |= {(node, string): value for string, value in values.items() if string in self.wanted}
            zeros = enumerate(self.zeros.get(node, ()))
            read |= {(node, ~i): value for i, zero in zeros if (value := dot(zero.operator, values))}
        return read

    def iterate(self, nodes: range, flow: Flow) -> tuple[Vector[Unknown], Vector[Unknown]]:
        """One pass of `Moves.push`. Returns what goes along back edges, and the readings."""
        reached, back = self.moves.push(nodes, flow)
        return flat(back), self.readings(reached)

    def iteration(self, nodes: range, inflow: Vector[Unknown]) -> tuple[Vector[Unknown], Vector[Unknown]]:
        """`iterate` as a linear function of what flows in."""
        return self.iterate(nodes, nested(inflow))

    def total(self, solutions: dict[range, Solution], scale: Fraction) -> Vector[Unknown]:
        """The readings, summed over all paths, times `scale`."""
        components = self.moves.components
        for nodes in reversed(components):
            if nodes in solutions:
                solutions[nodes].pull(self.moves.demanded)
            else:
                self.moves.pull(nodes)
        flow = {START: scaled(self.net.at_origin(self.moves.demanded[START]), scale)}
        read: Vector[Unknown] = {}
        for nodes in components:
            if nodes in solutions:
                read |= self.readings(solutions[nodes].push(flow))
                continue
            back, found = self.iterate(nodes, flow)
            read |= found
            if not back:
                continue
            if (again := solved(back, partial(self.iteration, nodes), lambda key: key[1] == 0)) is not None:
                flow |= nested(again)  # all the other iterations, as one
                add_to(read, self.iterate(nodes, flow)[1])
            elif any(later.start > nodes.start for later in solutions):
                return self.total({}, scale)  # what follows must be iterated too, which a solution cannot be
            else:
                rest = summed(back | flat(flow), partial(self.iteration, range(nodes.start, components[-1].stop)))
                require(rest is not None, "convergence", f"node {nodes.start}", "a loop's weights have no finite sum")
                return combination([(ONE, read), (ONE, rest or {})])
        return read
