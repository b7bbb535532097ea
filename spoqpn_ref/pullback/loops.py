"""Summing values over all paths. A silent loop is summed in one of three ways, which docs/paulis.md proves right.

An *iteration* is one pass over a loop's nodes; what goes along back edges is the next one's inflow.

1. A small loop is summed by a linear solve, once a recurrence shows that its weights converge.
2. A large one is left to `equations.py`.
3. Where neither works the loop is *unsummed*. Its own values may diverge though those at the ends do not, so
   `sum_values` sums the series at the ends, from its own recurrence.
"""

from collections.abc import Collection, Iterable, Sequence
from itertools import count, islice, tee

from ..errors import InputError, a_few
from ..explore.linear import ONE, add, fixed_point
from ..explore.weights import divergence
from ..surds import Real
from .equations import sum_by_equations
from .flow import ROOT, Component, Flow, NodeValues, copied
from .recurrences import LongRecurrence, converges, first_relation, series
from .strings import IDENTITY, ONLY_IDENTITY, PauliString

_Vector = dict[tuple[int, PauliString], Real]

_SMALL = 40  # nodes of a loop that the auditor sums by itself at once
_MANY_HEADS = 300  # of a loop that it cannot


class Totals:
    """The values of all nodes, summed over all paths. They tell which nodes and edges are possible.

    For an unsummed loop, its first iterations stand in. Later ones are combinations of those, so what is 0 here is
    impossible, and nothing else is.
    """

    def __init__(self, flow: Flow, newest: bool) -> None:
        """`newest` says that the bundle needs format 3 anyway, which can hold the solution of a large loop."""
        self.flow, self.newest = flow, newest
        self.values: NodeValues = {ROOT: {IDENTITY: ONE}}
        self.solution: NodeValues = {}  # on the cycles of the large loops
        self.unsummed: list[Component] = []
        self.refusals: list[InputError] = []  # of those unsummed loops whose own weights diverge
        self.entries: dict[int, NodeValues] = {}  # what flows into each loop from outside, by its first node
        for component in flow.components:
            if component[0] not in flow.loops:
                flow.iterate(component, self.values)
                continue
            entry = self.entries[component[0]] = copied(self.values, component)
            if not _sum_loop(flow, component, self.values, self.solution, newest):
                if not _is_finite(flow, component, entry):
                    self.refusals.append(divergence(_names(flow, component)))
                self.unsummed.append(component)
                _add_first_iterations(flow, component, self.values)
                flow.iterate(component, self.values)


def sum_values(
    flow: Flow, ends: Collection[int], suspects: Sequence[Component], newest: bool
) -> tuple[NodeValues, NodeValues]:
    """The true values of the ends, and those on the cycles of large loops, where `Totals` had only stand-ins.

    If they have no finite sum, that is the fault of one of the suspect loops.
    """
    values: NodeValues = {ROOT: {IDENTITY: ONE}}
    solution: NodeValues = {}
    for i, component in enumerate(flow.components):
        if not (component[0] in flow.loops and flow.demands[component[0]]):
            flow.iterate(component, values)
        elif not _sum_loop(flow, component, values, solution, newest):
            rest = Flow(flow.moves, flow.components[i:], flow.demands, flow.budget)
            names = _names(flow, (number for loop in suspects for number in loop if flow.demands.get(number)))
            entry = {number: values.pop(number) for number in rest.position if number in values}
            _add(values, _complete_sum(rest, entry, ends, names))
            break
    return values, solution


def _sum_loop(flow: Flow, loop: Component, values: NodeValues, solution: NodeValues, newest: bool) -> bool:
    """Completes the values of a loop and passes them on, if its weights converge and its equations have one solution.

    A large loop is summed by its equations, and adds to `solution`. Format 2 has no place for that, so where it might
    do, the way of small loops comes first.
    """

    def by_equations() -> bool:
        found = sum_by_equations(flow, loop, values) if len(loop) > _SMALL else None
        solution.update(found or {})
        return found is not None

    at_once = newest or _count_heads(flow, loop) > _MANY_HEADS
    if at_once and by_equations():
        return True
    try:
        return _sum_by_iterations(flow, loop, values)
    except LongRecurrence:
        if at_once or not by_equations():
            raise
        return True


def _count_heads(flow: Flow, loop: Component) -> int:
    """How many of the loop's nodes are the target of a back edge."""
    edges = ((number, to) for number in loop for move in flow.moves[number] for to in move.targets.values())
    return len({to for number, to in edges if flow.position.get(to, len(flow.position)) <= flow.position[number]})


def _is_finite(flow: Flow, loop: Component, entry: NodeValues) -> bool:
    """Whether the weights of the loop's own nodes converge."""
    weights = flow.within(loop, dict.fromkeys(loop, ONLY_IDENTITY))
    needed = {n: {s: x for s, x in entry[n].items() if s in weights.demands[n]} for n in loop if n in entry}
    return converges(_relation(weights, weights.iterations(needed), _names(flow, loop)))


def _sum_by_iterations(flow: Flow, loop: Component, values: NodeValues) -> bool:
    """The way of small loops. It solves for all that comes round again, from what one iteration does to each value."""
    if not _is_finite(flow, loop, values):
        return False
    alone = flow.within(loop)
    first = _flat(alone.iterate(loop, copied(values, loop)))
    columns: dict[tuple[int, PauliString], _Vector] = {}
    pending = list(first)
    for number, string in pending:  # the list grows meanwhile
        if (number, string) not in columns:
            columns[number, string] = _flat(alone.iterate(loop, {number: {string: ONE}}))
            pending += columns[number, string]
    if (again := fixed_point(first, columns, flow.budget)) is None:
        return False
    _add(values, again)
    flow.iterate(loop, values)
    return True


def _add_first_iterations(flow: Flow, loop: Component, values: NodeValues) -> None:
    """Adds what comes round again in the iterations before the first that is a combination of them."""
    tried, kept = tee(flow.within(loop).iterations(copied(values, loop)))
    for taken, _ in islice(kept, 1, len(_relation(flow, tried, _names(flow, loop)))):
        _add(values, _flat(taken))


def _complete_sum(flow: Flow, entry: NodeValues, ends: Collection[int], names: str) -> _Vector:
    """The sums at the ends, from the least recurrence that their terms obey. Refuses a series that diverges."""
    tried, kept = tee(flow.iterations(entry))
    degree = len(_relation(flow, tried, names)) - 1
    terms = [_flat(copied(values, ends)) for _, values in islice(kept, 2 * degree)]
    stacks = ({(j, key): x for j in range(degree) for key, x in terms[k + j].items()} for k in count())
    relation = first_relation(stacks, f"the silent loop through {names}", flow.budget)
    if not converges(relation):
        raise divergence(names)
    return series(relation, terms)


def _relation(flow: Flow, sequence: Iterable[tuple[NodeValues, NodeValues]], names: str) -> list[Real]:
    """The first linear relation among the inflows of the iterations."""
    return first_relation((_flat(taken) for taken, _ in sequence), f"the silent loop through {names}", flow.budget)


def _names(flow: Flow, nodes: Iterable[int]) -> str:
    """The transitions between these nodes, for a message."""
    inside = dict.fromkeys(nodes)
    return a_few(move.firing.name for n in inside for move in flow.moves[n] if inside.keys() & move.targets.values())


def _flat(values: NodeValues) -> _Vector:
    """The values as one vector."""
    return {(number, string): value for number, each in values.items() for string, value in each.items()}


def _add(values: NodeValues, vector: _Vector) -> None:
    """Adds a vector to the values."""
    for (number, string), value in vector.items():
        add(values.setdefault(number, {}), string, value)
