"""How well the attacker can name the joint value of some bits and counters: the best measurement for each log."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from math import floor

from ..explore.graph import Graph
from ..explore.linear import add_all
from ..leakage.discrimination.best import Discrimination, best_measurement, expectations, refuse_oversized
from ..leakage.distance import Distance
from ..leakage.identification import Identification, JointValue
from ..leakage.measures import exactly
from ..posterior.classes import Ends
from ..posterior.masks import Masking
from ..posterior.sides import Side, sum_side
from ..progress import Progress
from ..surds import Real, total

_GRID = 10**9  # bounds that differ are rounded outwards to these parts
_FEW_VALUES = 16  # whose states are all written out before the size is checked


def identify(
    graph: Graph, observations: Sequence[Ends], names: Sequence[str], masking: Masking, progress: Progress
) -> Identification:
    """The best guess of these names' value, and the prior. Its evidence is in the order of the observations."""
    classes = [group_by_value(graph, (*ends.secret, *ends.public), names) for ends in observations]
    everywhere = group_by_value(graph, (number for ends in observations for side in ends for number in side), names)
    weights = [graph.weight(ends) for ends in everywhere.values()]
    whole, width = total(weights), len(graph.net.model.attacker)
    for by_value in classes:
        if len(by_value) > _FEW_VALUES:
            check_sample(graph, [*by_value.values()], len(by_value), masking)

    found = []
    for done, by_value in enumerate(classes):
        progress(f"finding the best measurement for observation {done + 1:,} of {len(classes):,}")
        sides = {value: side for value, ends in by_value.items() if (side := sum_side(graph, ends, masking))}
        shares = {value: replace(side, weight=side.weight / whole) for value, side in sides.items()}
        found.append(best_measurement(_omegas(shares, width)))
    guess = _between(total(each.lower for each in found), total(each.upper for each in found))
    return Identification(guess, exactly(max(weights) / whole), _table(found), tuple(each.entry for each in found))


def group_by_value(graph: Graph, ends: Iterable[int], names: Sequence[str]) -> dict[JointValue, list[int]]:
    """Groups the ends by the joint value of the names, in ascending order."""
    groups = defaultdict(list)
    for number in ends:
        groups[tuple(graph.value(name, graph.nodes[number]) for name in names)].append(number)
    return dict(sorted(groups.items()))


def check_sample(graph: Graph, groups: Sequence[list[int]], values: int, masking: Masking) -> None:
    """Refuses a measurement among so many values, if a few of these groups of ends show that it is too large.

    It takes the first, the last, and those at powers of 2. Of all the values of some bits, these set each bit once.
    """
    sample = [groups[0], groups[-1], *(groups[1 << k] for k in range((len(groups) - 1).bit_length()))]
    sides = (sum_side(graph, ends, masking) for ends in sample)
    refuse_oversized(values, (expectations(side, len(graph.net.model.attacker)) for side in sides if side))


def _omegas(sides: Mapping[JointValue, Side], width: int) -> dict[JointValue, dict[str, Real]]:
    """The expectation values of each Ω. A lone value needs no measurement, so its state is not written out."""
    if len(sides) == 1:
        return {value: {"I" * width: side.weight} for value, side in sides.items()}
    return {value: expectations(side, width) for value, side in sides.items()}


def _between(lower: Real, upper: Real) -> Distance:
    """A number that is known to lie within these bounds."""
    if lower == upper:
        return exactly(lower)
    return Distance(Fraction(floor(lower * _GRID), _GRID), Fraction(-floor(-upper * _GRID), _GRID))


def _table(found: Iterable[Discrimination]) -> dict[JointValue, dict[JointValue, Real]]:
    """Adds up the observations' tables of true against guessed values."""
    table: dict[JointValue, dict[JointValue, Real]] = defaultdict(dict)
    for each in found:
        for value, row in each.table.items():
            add_all(table[value], row)
    return dict(sorted(table.items()))
