"""Sorting the ends of the graph by observation, up to isomorphism, and by side."""

from typing import NamedTuple

from ..errors import LimitError
from ..explore.graph import Graph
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
    handles = dict.fromkeys(graph.nodes[number].control.observation for number in graph.ends)
    if sum(observation.size for observation in handles) > MAX_RESULT_EVENTS:
        fault = f"the {len(handles):,} observations have more than {MAX_RESULT_EVENTS:,} events in all"
        raise LimitError(". ".join([fault, *(advice[0].upper() + advice[1:] for advice in narrower(graph.question))]))

    catalogue = Catalogue()
    classes = {catalogue.representative(pomset): Ends([], []) for pomset in listed or ()}
    ends_of = {}
    for observation in handles:
        pomset = catalogue.representative(observation.pomset())
        ends_of[observation] = classes.get(pomset) if listed else classes.setdefault(pomset, Ends([], []))
    for node in map(graph.nodes.__getitem__, graph.ends):
        if ends := ends_of[node.control.observation]:
            (ends.secret if graph.holds(graph.net.model.secret, node) else ends.public).append(node.number)
    return classes
