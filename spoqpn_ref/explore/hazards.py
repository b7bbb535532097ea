"""Things met during the search that are legal, but often a mistake in the model."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from itertools import islice, pairwise

from ..bitsets import bitset, members, union
from .control import Control, Controls
from .indexed_net import IndexedNet
from .nodes import NodeOf

_SHOWN = 5


def cuts(controls: Controls, ends: Iterable[NodeOf[Control]]) -> list[str]:
    """A warning, if the depth has stopped one of these ends before an event that is concurrent with one of its own."""
    for node in ends:
        enabled = controls.plan(node.control, node.bits).enabled
        if any(controls.beside_an_event(node.control, t) for t in members(enabled)):
            return [
                f"the depth of {controls.scope.depth} cuts through concurrent events, so a run counts once for each "
                "way to cut it. Choose a depth that ends all of them, or --observer log"
            ]
    return []


def hazards(net: IndexedNet, enabling: Collection[tuple[int, int]], *, races: bool = True) -> list[str]:
    """Warnings of contact and of races. `enabling` has the enabled and the blocked transitions of each marking seen."""
    blocked = union(contact for _, contact in enabling)
    contacts = [
        f"transition {net.transitions[t].name} is blocked by contact: a place that it would fill is still marked"
        for t in members(blocked)
    ]
    rivals: dict[int, int] = defaultdict(int)
    for earlier, enabled in pairwise([0, *(enabled for enabled, _ in enabling)]):
        for t in members(enabled & ~earlier if enabled.bit_count() > 1 else 0):  # any other pair has been seen
            rivals[t] |= enabled & net.dependents[t]
    pairs = sorted({(min(t, u), max(t, u)) for t, others in rivals.items() for u in members(others) if t != u})
    racing = [
        _race(net, t, u)
        for t, u in pairs
        if races
        and _contested(net, t, u)
        and {*net.inputs[t], *net.outputs[t]}.isdisjoint(net.inputs[u] + net.outputs[u])
    ]
    return [*_first_few(contacts, "transitions are blocked by contact"), *_first_few(racing, "such pairs")]


def _contested(net: IndexedNet, t: int, u: int) -> int:
    """The names that make them dependent. There are none if only the log does."""
    a, b = net.footprints[t], net.footprints[u]
    return bitset(a.changes) & bitset(b.names) | bitset(b.changes) & bitset(a.names)


def _race(net: IndexedNet, t: int, u: int) -> str:
    """The warning about two transitions that race for a register."""
    shared = ", ".join(net.names_in(_contested(net, t, u)))
    return (
        f"transitions {net.transitions[t].name} and {net.transitions[u].name} are enabled together and share no place, "
        f"but are dependent through {shared}: each order is a configuration of its own"
    )


def _first_few(messages: list[str], what: str) -> list[str]:
    """The first few messages, and how many more there are."""
    more = len(messages) - _SHOWN
    return [*islice(messages, _SHOWN), f"{more} more {what}"] if more > 1 else messages
