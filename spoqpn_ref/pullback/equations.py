"""Summing a large silent loop, by writing out the equation of each value and solving them all together.

An unknown is a node and a Pauli string. Few of them lie on a cycle of equations, since a string dies with its
registers, and in a network of like parts few of those differ. The linear solve has only these to deal with.
"""

from collections import defaultdict
from functools import partial

from ..explore.components import components
from ..explore.indexed_net import Table
from ..explore.linear import ONE, Numbers, Terms, add, solve
from .flow import Component, Flow, NodeValues
from .moves import PauliMove
from .programs import Choice
from .strings import IDENTITY, PauliString

_Column = list[tuple[PauliString, int]]  # what one value adds to through one edge: strings, and factors as indexes
_Edge = tuple[PauliMove, Choice]


def sum_by_equations(flow: Flow, loop: Component, values: NodeValues) -> NodeValues | None:
    """Completes the values of the loop's nodes, and passes them on to the nodes behind it.

    Returns the values that lie on cycles, for the bundle; or None, with nothing changed, if the sums may not converge.
    They do if the weight in the loop never grows and the equations have one solution: what the loop kept for ever
    would be a second one.
    """
    inside = set(loop)
    for number in loop:
        staying = (move for move in flow.moves[number] if not inside.isdisjoint(move.targets.values()))
        weights = {move.firing: move.weight for move in staying}
        if IDENTITY not in flow.demands[number] or sum(weights.values()) > 1:
            return None
    system = _System(flow, loop, values)
    if not system.solve():
        return None
    found, numbers = system.found, system.numbers
    flow.possible.update(edge for edge, terms in system.weights.items() if numbers.evaluate(0, terms, found))
    for number in loop:
        values[number] = {}
    for (number, string), value in zip(system.unknowns, found, strict=True):
        add(values.setdefault(number, {}), string, numbers.all[value])
    solution: NodeValues = defaultdict(dict)
    for unknown in system.cyclic:
        number, string = system.unknowns[unknown]
        solution[number][string] = numbers.all[found[unknown]]
    return solution


class _System:
    """The equations of the values in a loop and just behind it, as far as what flows into the loop leads."""

    def __init__(self, flow: Flow, loop: Component, values: NodeValues) -> None:
        self.numbers = Numbers()
        self.unknowns: list[tuple[int, PauliString]] = []
        self.weights: dict[_Edge, Terms] = defaultdict(list)  # the weight that each edge carries
        self.found: list[int] = []  # the value of each unknown
        self.cyclic: list[int] = []
        self._flow = flow
        self._equations: list[Terms] = []
        self._columns: dict[object, Table[PauliString, _Column]] = {}
        self._indexes: Table[int, Table[PauliString, int]] = Table(lambda n: Table(partial(self._new_unknown, n)))
        entry = {self._indexes[n][string]: x for n in loop for string, x in values.get(n, {}).items()}
        edges = {number: self._edges(number) for number in loop}
        for source, (number, string) in enumerate(self.unknowns):  # the list grows meanwhile
            terms = 0
            for edge, columns, indexes in edges.get(number, ()):
                for image, factor in columns[string]:
                    self._equations[indexes[image]].append(term := (factor, source))
                    terms += 1
                    if image == IDENTITY:
                        self.weights[edge].append(term)
            flow.budget.spend(1 + terms // 4)  # a term that is only written down is cheaper than one that is multiplied
        self._constants = [self.numbers.index(entry[i]) if i in entry else 0 for i in range(len(self.unknowns))]

    def solve(self) -> bool:
        """Finds the values, one component of the equations after another. False if one has no unique solution."""
        equations, numbers = self._equations, self.numbers
        found = self.found = [0] * len(equations)
        for component in reversed(components([[source for _, source in terms] for terms in equations])):
            self._flow.budget.spend(len(component))
            first = component[0]
            if len(component) == 1 and all(source != first for _, source in equations[first]):
                found[first] = numbers.evaluate(self._constants[first], equations[first], found)
                continue
            # The component's own values are still 0, so this is what flows into it.
            inflow = [numbers.evaluate(self._constants[each], equations[each], found) for each in component]
            position = {unknown: i for i, unknown in enumerate(component)}
            inner = [[(factor, position[j]) for factor, j in equations[i] if j in position] for i in component]
            if (solution := solve(numbers, inflow, inner, self._flow.budget)) is None:
                return False
            for unknown, value in zip(component, solution, strict=True):
                found[unknown] = value
            self.cyclic += component
        return True

    def _new_unknown(self, number: int, string: PauliString) -> int:
        """Adds an unknown, with an equation that has no terms yet."""
        self.unknowns.append((number, string))
        self._equations.append([])
        return len(self.unknowns) - 1

    def _edges(self, number: int) -> list[tuple[_Edge, Table[PauliString, _Column], Table[PauliString, int]]]:
        """A node's edges, each with its matrix and with the unknowns of its target. Like edges share their matrix."""
        edges = []
        for move in self._flow.moves[number]:
            for choice, target in move.targets.items():
                if demand := self._flow.demands.get(target):
                    key = move.adjoint, choice, move.factor, demand
                    if (columns := self._columns.get(key)) is None:
                        columns = self._columns[key] = Table(partial(self._column, move, choice, demand))
                    edges.append(((move, choice), columns, self._indexes[target]))
        return edges

    def _column(self, move: PauliMove, choice: Choice, demand: frozenset[PauliString], string: PauliString) -> _Column:
        """What the value of one string before an edge adds to the demanded values after it."""
        transfer = move.transfer(demand)
        if string not in transfer.sources:
            return []
        share = move.compiled.split(transfer.push({string: ONE}), [choice], move.factor)[choice]
        return [(image, self.numbers.index(factor)) for image, factor in share.items()]
