"""Summing values over all paths, with silent loops in the two ways of docs/paulis.md."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import count, islice, tee

from ..errors import InputError, a_few
from ..explore.linear import ONE, add_all, fixed_point
from ..explore.weights import divergence
from ..surds import Real
from .flow import ROOT, Flow, Part, Values
from .recurrences import converges, first_relation, series
from .words import IDENTITY, Word

_Vector = dict[tuple[int, Word], Real]


class Survey:
    """The values of all nodes. Where a loop has no sum in the usual way, its first turns stand in for it.

    Later turns are combinations of those, so what is 0 here is impossible, and nothing else is.
    """

    def __init__(self, flow: Flow) -> None:
        self.flow = flow
        self.values: Values = {ROOT: {IDENTITY: ONE}}
        self.unsummed: list[Part] = []
        self.refusals: list[InputError] = []  # of those unsummed loops whose own weights diverge
        self.entries: dict[int, Values] = {}  # what flows into each loop from outside, by its first node
        for part in flow.parts:
            if part[0] in flow.loops:
                entry = self.entries[part[0]] = _copy(self.values, part)
                finite = _is_finite(flow, part, entry)
                self.refusals += [] if finite else [divergence(_names(flow, part))]
                again = _solve(flow, part, entry) if finite else None
                if again is None:
                    self.unsummed.append(part)
                    again = _first_turns(flow, part, entry)
                _add(self.values, again)
            flow.turn(part, self.values)


def sum_values(flow: Flow, ends: Collection[int], suspects: Sequence[Part]) -> Values:
    """The values of the ends. If they have no finite sum, that is the fault of one of the suspect loops."""
    values: Values = {ROOT: {IDENTITY: ONE}}
    for i, part in enumerate(flow.parts):
        if part[0] in flow.loops and flow.demands[part[0]]:
            entry = _copy(values, part)
            again = _solve(flow, part, entry) if _is_finite(flow, part, entry) else None
            if again is None:
                rest = [number for later in flow.parts[i:] for number in later]
                names = _names(flow, (number for loop in suspects for number in loop if flow.demands.get(number)))
                return values | _nested(_complete_sum(flow, rest, _copy(values, rest), ends, names))
            _add(values, again)
        flow.turn(part, values)
    return values


def turns(flow: Flow, nodes: Sequence[int], entry: Values) -> Iterator[tuple[Values, Values]]:
    """For each turn what it takes in, and the values that this gives."""
    while True:
        values = _copy(entry, nodes)
        taken, entry = entry, flow.turn(nodes, values)
        yield taken, values


def _is_finite(flow: Flow, loop: Part, entry: Values) -> bool:
    """Whether the weights of the loop's own nodes converge."""
    weights = Flow(flow.hops, [loop], dict.fromkeys(loop, frozenset([IDENTITY])), flow.budget)
    needed = {n: {w: x for w, x in values.items() if w in weights.demands[n]} for n, values in entry.items()}
    return converges(_relation(weights, turns(weights, loop, needed), _names(flow, loop)))


def _solve(flow: Flow, loop: Part, entry: Values) -> Values | None:
    """All that comes round again in a finite loop, if its linear system has just one solution."""
    alone = Flow(flow.hops, [loop], flow.demands, flow.budget)
    first = _flat(alone.turn(loop, _copy(entry, loop)))
    columns: dict[tuple[int, Word], _Vector] = {}
    pending = list(first)
    for number, word in pending:
        if (number, word) not in columns:
            columns[number, word] = _flat(alone.turn(loop, {number: {word: ONE}}))
            pending += columns[number, word]
    solution = fixed_point(first, columns, flow.budget.spend_on)
    return None if solution is None else _nested(solution)


def _first_turns(flow: Flow, loop: Part, entry: Values) -> Values:
    alone = Flow(flow.hops, [loop], flow.demands, flow.budget)
    tried, kept = tee(turns(alone, loop, entry))
    again: Values = {}
    for taken, _ in islice(kept, 1, len(_relation(alone, tried, _names(flow, loop)))):
        _add(again, taken)
    return again


def _complete_sum(flow: Flow, nodes: Sequence[int], entry: Values, ends: Collection[int], names: str) -> _Vector:
    tried, kept = tee(turns(flow, nodes, entry))
    degree = len(_relation(flow, tried, names)) - 1
    terms = [_flat(_copy(values, ends)) for _, values in islice(kept, 2 * degree)]
    stacks = ({(j, key): x for j in range(degree) for key, x in terms[k + j].items()} for k in count())
    relation = first_relation(stacks, f"the silent loop through {names}", flow.budget)
    if not converges(relation):
        raise divergence(names)
    return series(relation, terms)


def _relation(flow: Flow, each_turn: Iterable[tuple[Values, Values]], names: str) -> list[Real]:
    return first_relation((_flat(taken) for taken, _ in each_turn), f"the silent loop through {names}", flow.budget)


def _names(flow: Flow, nodes: Iterable[int]) -> str:
    inside = dict.fromkeys(nodes)
    return a_few(hop.firing.name for n in inside for hop in flow.hops[n] if inside.keys() & hop.targets.values())


def _copy(values: Values, nodes: Iterable[int]) -> Values:
    return {number: dict(values[number]) for number in nodes if number in values}


def _add(values: Values, more: Values) -> None:
    for number, each in more.items():
        add_all(values.setdefault(number, {}), each)


def _flat(values: Values) -> _Vector:
    return {(number, word): value for number, each in values.items() for word, value in each.items()}


def _nested(vector: Mapping[tuple[int, Word], Real]) -> Values:
    values: Values = {}
    for (number, word), value in vector.items():
        values.setdefault(number, {})[word] = value
    return values
