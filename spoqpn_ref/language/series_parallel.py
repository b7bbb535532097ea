"""Writing a pomset with `;`, `||` and `^`, where that can be done.

In a series-parallel order, the sets of events that two events cover are equal or disjoint. Call each such set a
junction: every event is then a wire from one junction to the next, and the network reduces as resistors do.
"""

from typing import NamedTuple

from ..model.pomset import Pomset

_LONGEST_PERIOD = 12


class _Chain(NamedTuple):
    """Factors in series. The number of its first event places it among parallel chains."""

    first: int
    factors: list[str]


def expression(pomset: Pomset) -> str | None:
    """The pomset as text; None if its order is not series-parallel."""
    if not pomset.events:
        return ""
    junctions: dict[tuple[int, ...], int] = {}
    starts = [junctions.setdefault(tuple(covered), len(junctions)) for covered in pomset.predecessors()]
    ends = {event: junction for covered, junction in junctions.items() for event in covered}
    if len(ends) < sum(map(len, junctions)):
        return None
    sink = len(junctions)
    network = _Network(sink + 1)
    for event, label in enumerate(pomset.events):
        network.connect(starts[event], ends.get(event, sink), _Chain(event, [label]))
    network.reduce()
    return _parallel(network.wires[0][sink]) if list(network.wires[0]) == [sink] else None


class _Network:
    """Junctions, and the chains of events between them."""

    def __init__(self, size: int) -> None:
        self.wires: list[dict[int, list[_Chain]]] = [{} for _ in range(size)]  # parallel chains, by start and end
        self._sources: list[set[int]] = [set() for _ in range(size)]

    def connect(self, start: int, end: int, chain: _Chain) -> None:
        self.wires[start].setdefault(end, []).append(chain)
        self._sources[end].add(start)

    def reduce(self) -> None:
        """Removes every junction that has one neighbour before it and one after."""
        pending = list(reversed(range(len(self.wires))))
        while pending:
            middle = pending.pop()
            if len(self._sources[middle]) == len(self.wires[middle]) == 1:
                start = self._sources[middle].pop()
                end, second = self.wires[middle].popitem()
                self._sources[end].remove(middle)
                chain = _as_chain(self.wires[start].pop(middle))
                chain.factors.extend(_as_chain(second).factors)
                self.connect(start, end, chain)
                pending += [end, start]


def _as_chain(chains: list[_Chain]) -> _Chain:
    """Parallel chains as one, in parentheses if there are several."""
    return chains[0] if len(chains) == 1 else _Chain(min(chains).first, [f"({_parallel(chains)})"])


def _parallel(chains: list[_Chain]) -> str:
    """Joins the chains with `||`, in the order of their first events."""
    return " || ".join(_series(chain.factors) for chain in sorted(chains))


def _series(factors: list[str]) -> str:
    """Joins the factors, taking at each point the repetition that covers most of them."""
    parts, start = [], 0
    while start < len(factors):
        period, times = _repetition(factors, start)
        base = factors[start] if period == 1 else f"({_series(factors[start : start + period])})"
        parts.append(base if times == 1 else f"{base}^{times}")
        start += period * times
    return "; ".join(parts)


def _repetition(factors: list[str], start: int) -> tuple[int, int]:
    """The period and the count of the repetition that covers most factors from `start` on."""
    best = (1, 1)
    for period in range(1, min(_LONGEST_PERIOD, (len(factors) - start) // 2) + 1):
        end = start + period
        while end < len(factors) and factors[end] == factors[end - period]:
            end += 1
        times = (end - start) // period
        if times > 1 and period * times > best[0] * best[1]:
            best = (period, times)
    return best
