"""The order in which the search prefers transitions. It changes the size of the graph, never the result."""

from collections import defaultdict
from collections.abc import Iterable

from ..model.net import Transition


def by_demand(transitions: list[Transition], marked: Iterable[str]) -> list[Transition]:
    """Orders the transitions so that each comes just before the first that needs it, the longest chain of needs first.

    As in Sethi and Ullman's register allocation, this keeps few registers alive at once, however the model's
    transitions are declared: a link of a repeater line is made only when the swap that uses it is next.
    """
    levels = _levels(transitions, marked)
    producers = defaultdict(list)
    for t in levels:
        for place in transitions[t].produces:
            producers[place].append(t)

    def deepest_first(candidates: Iterable[int]) -> list[int]:
        return sorted(candidates, key=lambda t: (-levels[t], t))

    needs = {
        t: deepest_first({u for place in transitions[t].consumes for u in producers[place] if levels[u] < level})
        for t, level in levels.items()
    }
    positions: dict[int, tuple[int, ...]] = {}  # they sort into the order, and leave room after each transition
    placed: set[int] = set()
    for number, goal in enumerate(deepest_first(levels)):
        block = _needs_first(goal, needs, placed)
        # A side branch, such as the way back after a failed try, is finished before the next thing is begun.
        supplies = [positions[u] for t in block for u in needs[t] if u in positions]
        at = (*max(supplies), -number) if supplies else (number,)
        positions.update({t: (*at, i) for i, t in enumerate(block)})
    order = sorted(positions, key=positions.__getitem__)
    return [transitions[t] for t in order] + [each for t, each in enumerate(transitions) if t not in levels]


def _needs_first(goal: int, needs: dict[int, list[int]], placed: set[int]) -> list[int]:
    """The goal and all that it needs, in post-order, except what is placed already. Marks them as placed."""
    block, stack = [], [(goal, False)]
    while stack:
        t, supplied = stack.pop()
        if supplied:
            block.append(t)
        elif t not in placed:
            placed.add(t)
            stack += [(t, True), *((u, False) for u in reversed(needs[t]))]
    return block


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
