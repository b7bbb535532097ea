"""The order in which the search prefers transitions. It changes the size of the graph, never the result."""

from collections import defaultdict
from collections.abc import Iterable

from ..model.net import Transition


def by_demand(transitions: list[Transition], marked: Iterable[str]) -> list[Transition]:
    """Each transition comes just before the first that needs it, the longest chain of needs first.

    As in Sethi and Ullman's register allocation, this keeps few registers alive at once, however the model's
    transitions are declared: a link of a repeater line is made only when the swap that uses it is next.
    """
    levels = _levels(transitions, marked)
    producers = defaultdict(list)
    for t in levels:
        for place in transitions[t].produces:
            producers[place].append(t)

    def deepest_last(candidates: Iterable[int]) -> list[tuple[int, bool]]:
        return [(t, False) for t in sorted(candidates, key=lambda t: (levels[t], -t))]

    order, seen = [], set()
    stack = deepest_last(levels)
    while stack:
        t, needs_placed = stack.pop()
        if needs_placed:
            order.append(transitions[t])
        elif t not in seen:
            seen.add(t)
            stack.append((t, True))
            needs = {u for place in transitions[t].consumes for u in producers[place] if levels[u] < levels[t]}
            stack += deepest_last(needs - seen)
    return order + [transition for t, transition in enumerate(transitions) if t not in levels]


def _levels(transitions: list[Transition], marked: Iterable[str]) -> dict[int, int]:
    """How many rounds of firing each transition must wait at least. Those that can never fire have no level."""
    consumers = defaultdict(list)
    for t, transition in enumerate(transitions):
        for place in transition.consumes:
            consumers[place].append(t)
    missing = [len(transition.consumes) for transition in transitions]
    queue = [(place, 0) for place in marked]
    reached = set(marked)
    levels = {}
    for place, level in queue:
        for t in consumers[place]:
            missing[t] -= 1
            if not missing[t]:
                levels[t] = level
                queue += [(output, level + 1) for output in transitions[t].produces if output not in reached]
                reached.update(transitions[t].produces)
    return levels
