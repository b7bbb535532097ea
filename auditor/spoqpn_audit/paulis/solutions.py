"""Large loops, whose values the bundle gives, so that they need only be checked. docs/paulis.md has the argument."""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction

from ..core.bitsets import union
from ..core.digraphs import components, explored
from ..core.errors import require
from ..core.input.bundle import Json, index, text
from ..core.input.gates import LETTERS
from ..core.input.names import Names
from ..core.numbers import ONE, ZERO, Vector, add_to, common_denominator, paid
from .linear import dot, fixed_point, sum_of_products
from .moves import Flow, Moves, PauliMove
from .net import PauliNet
from .operators import PauliSum
from .surds import Real, real, terms_of
from .traps import is_surely_left

SOLUTION = {"registers": [text], "numbers": [real], "values": {str: {str: index}}}
Unknown = tuple[int, int]  # a node and a Pauli string


class Solution:
    """The equations of all the edges that start in one loop, with the `given` values of some unknowns in it."""

    def __init__(self, moves: Moves, nodes: range, given: Flow) -> None:
        self.nodes, self.values = nodes, defaultdict(dict, given)
        self.given = {(node, string) for node, values in given.items() for string in values}
        self.incoming: dict[int, list[tuple[int, PauliMove, int]]] = {node: [] for node in nodes}
        for node in nodes:
            for move in moves.at[node]:
                for tag, child in move.children.items():
                    self.incoming.setdefault(child, []).append((node, move, tag))
        self.order: list[tuple[list[Unknown], bool]] = []  # those that depend on each other, and whether in a cycle

    def terms(self, unknown: Unknown) -> Iterator[tuple[int, Fraction, PauliSum]]:
        """The right side of an unknown's equation: for each edge, its parent, its weight and e†(P)."""
        child, string = unknown
        return ((parent, move.weight, move.image(tag, string)) for parent, move, tag in self.incoming[child])

    def sources(self, unknown: Unknown) -> set[Unknown]:
        """The unknowns on the right side of its equation."""
        return {(parent, string) for parent, _, image in self.terms(unknown) for string in image}

    def pull(self, demanded: dict[int, set[int]]) -> None:
        """Demands all that the demanded values depend on, and orders them. The given ones are there from the start."""
        unknowns, needs = explored(((n, string) for n in self.incoming for string in demanded[n]), self.sources)
        for (node, string), numbers in zip(unknowns, needs, strict=True):
            demanded[node].add(string)
            numbers[:] = [number for number in numbers if unknowns[number] not in self.given]
        for group in components(needs):
            self.order.append(([unknowns[number] for number in group], not set(group).isdisjoint(needs[group[0]])))

    def push(self, flow: Flow) -> Flow:
        """Checks the given values, and returns all those of the loop. In `flow`, inflow becomes outflow."""
        inflow = {node: flow.pop(node, {}) for node in self.nodes}
        for unknowns, cyclic in self.order:
            sums = {unknown: self.right_side(unknown, inflow) for unknown in unknowns}
            if cyclic and any(sums.values()):  # otherwise 0 is the one solution
                sums = self.eliminated(sums)
            for (node, string), value in sums.items():
                right = self.values[node].setdefault(string, value) == value
                require(right, "solution", f"node {node}", "a given value is not what flows into it")
        for child in self.incoming.keys() - self.nodes:
            add_to(flow.setdefault(child, {}), self.values[child])
        return {node: self.values[node] for node in self.nodes}

    def right_side(self, unknown: Unknown, inflow: Flow) -> Real:
        """What flows into an unknown, from outside and from the values that are there so far."""
        brought = [(weight, dot(image, self.values[parent])) for parent, weight, image in self.terms(unknown)]
        return sum_of_products([(ONE, inflow.get(unknown[0], {}).get(unknown[1], ZERO)), *brought])

    def eliminated(self, brought: Vector[Unknown]) -> Vector[Unknown]:
        """The values of unknowns that depend on each other, and get this much from all the others."""
        matrix: dict[Unknown, Vector[Unknown]] = {unknown: {} for unknown in brought}
        for unknown in brought:
            for parent, weight, image in self.terms(unknown):
                for string, entry in image.items():
                    add_to(matrix.get((parent, string), {}), {unknown: entry}, weight)
        values = fixed_point({unknown: value for unknown, value in brought.items() if value}, matrix)
        require(values is not None, "solution", f"node {self.nodes.start}", "the equations have no single solution")
        return values or {}


def read_string(letters: str, registers: tuple[str, ...], names: Names) -> int:
    """The Pauli string that has these letters on these registers."""
    require(len(letters) == len(registers), "solution", "graph.solution", "a string needs a letter for each register")
    parts = []
    for letter, name in zip(letters, registers, strict=True):
        kind = names.kind(name) or "place"
        digit = {"qubit": LETTERS, "bit": {"I": 0, "Z": 1}}.get(kind, {}).get(letter)
        require(digit is not None, "solution", "graph.solution", f"{name!a} is no register with the letter {letter!a}")
        parts.append((digit or 0) << names.positions[kind][name])
    return union(parts)


def read_solutions(net: PauliNet, moves: Moves, solution: Json | None) -> tuple[dict[range, Solution], Fraction]:
    """The loops whose given values can be used, and the common denominator by which these have been multiplied.

    Long fractions are slow to add, so all values are worked out that many times too large.
    """
    if solution is None:
        return {}, ONE
    factors = (factor for number in solution["numbers"] for factor in terms_of(number).values())
    scale, where = Fraction(common_denominator(factors)), "graph.solution"
    numbers = [paid(number * scale) for number in solution["numbers"]]
    listed, in_loops = solution["values"], {str(node) for nodes in moves.loops for node in nodes}
    require(listed.keys() <= in_loops, "solution", where, "a node is in no loop")
    require(all(i < len(numbers) for own in listed.values() for i in own.values()), "solution", where, "no such number")
    strings = {s: read_string(s, solution["registers"], net.names) for s in sorted(set().union(*listed.values()))}
    solutions = {}
    for nodes in moves.loops:
        given = {n: {strings[s]: numbers[i] for s, i in listed[str(n)].items()} for n in nodes if str(n) in listed}
        if given and is_surely_left(net, moves, nodes):
            solutions[nodes] = Solution(moves, nodes, given)
    return solutions, scale
