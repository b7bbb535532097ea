"""Sorting the ends of the graph by observation, up to isomorphism, and by side."""

from typing import NamedTuple

from ..errors import LimitError
from ..explore.graph import Graph
from ..explore.observations import Observation
from ..explore.room import narrower
from ..limits import MAX_RESULT_EVENTS
from ..model.isomorphism import Catalogue
from ..model.pomset import Pomset


class Ends(NamedTuple):
    """The numbers of the nodes that count for one observation, those of shorter runs first."""

    secret: list[int]
    public: list[int]


def classify(graph: Graph, listed: tuple[Pomset, ...] | None) -> dict[Pomset, Ends]:
    """The ends of each listed observation, once, even if it cannot happen; without a list, of each one that can."""
    by_handle: dict[Observation, list[int]] = {}
    for number in graph.ends:
        by_handle.setdefault(graph.nodes[number].control.observation, []).append(number)
    if sum(observation.size for observation in by_handle) > MAX_RESULT_EVENTS:
        fault = f"the {len(by_handle):,} observations have more than {MAX_RESULT_EVENTS:,} events in all"
        raise LimitError(". ".join([fault, *(advice[0].upper() + advice[1:] for advice in narrower(graph.question))]))

    catalogue = Catalogue()
    classes = {catalogue.representative(pomset): Ends([], []) for pomset in listed or ()}
    for observation, numbers in by_handle.items():
        pomset = catalogue.representative(observation.pomset())
        ends = classes.get(pomset) if listed else classes.setdefault(pomset, Ends([], []))
        if ends:
            for number in numbers:
                is_secret = graph.holds(graph.net.model.secret, graph.nodes[number])
                (ends.secret if is_secret else ends.public).append(number)
    for ends in classes.values():
        ends.secret.sort()
        ends.public.sort()
    return classes
