"""The weight of a node is the sum over its paths: one pass, and one exact linear solve for each silent loop."""

from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from typing import NamedTuple, cast

from ..errors import InputError, LimitError, SpoqpnError, a_few
from ..limits import MAX_LOOP_NODES
from .components import components
from .linear import ZERO, Numbers, Terms, TooManyUnknowns, solve

Successors = Callable[[int], Iterable[tuple[str, int, Fraction]]]  # those of a node: transition, target, weight


class Weights(NamedTuple):
    """The sums over the paths to all nodes."""

    values: list[Fraction]
    order: list[int]  # each node after all that lead to it, except within a loop
    has_loops: bool
    unweighed: dict[int, SpoqpnError]  # the nodes in or behind a loop that cannot be summed, with the reason


def path_weights(inflow: Mapping[int, Fraction], successors: Successors, size: int) -> Weights:
    """Sums the weights of all paths to each of so many nodes. `inflow` is the weight with which paths start."""
    targets = [[target for _, target, _ in successors(number)] for number in range(size)]
    order = components(targets)
    weights, has_loops = [inflow.get(number, ZERO) for number in range(size)], False
    unweighed: dict[int, SpoqpnError] = {}
    for component in order:
        inside = set(component)
        refusal = next((unweighed[number] for number in component if number in unweighed), None) if unweighed else None
        if len(component) > 1 or component[0] in targets[component[0]]:
            has_loops = True
            refusal = refusal or _sum_loop(component, successors, weights)
        for number in component:
            here = weights[number]
            for _, target, weight in successors(number):
                if refusal:
                    unweighed[number] = unweighed[target] = refusal
                elif target not in inside:
                    flow = here if weight == 1 else here * weight
                    weights[target] = weights[target] + flow if weights[target] else flow
    for number in unweighed:
        weights[number] = ZERO
    return Weights(weights, [number for component in order for number in component], has_loops, unweighed)


def divergence(names: str) -> InputError:
    """The refusal of a loop through these transitions whose weights have no sum."""
    return InputError(
        f"the silent loop through {names} has no finite sum: a turn of it does not lose weight. Let an outcome "
        "end it, give one of its transitions a label or a weight below 1, cut it with stop_before, "
        "or ask --classical"
    )


def _sum_loop(loop: list[int], successors: Successors, weights: list[Fraction]) -> SpoqpnError | None:
    """Turns what flows into a loop into its weights, or says why not.

    They solve x = inflow + Mx. As the loop is strongly connected and gets some weight, the sum over its paths converges
    exactly if that has a positive solution (Perron and Frobenius).
    """
    numbers, position = Numbers(), {number: i for i, number in enumerate(loop)}
    equations: list[Terms] = [[] for _ in loop]
    names: dict[str, None] = {}
    for source in loop:
        for name, target, weight in successors(source):
            if target in position:
                equations[position[target]].append((numbers.index(weight), position[source]))
                names[name] = None
    try:
        solution = solve(numbers, [numbers.index(weights[number]) for number in loop], equations)
    except TooManyUnknowns as error:
        return LimitError(
            f"the silent loop through {a_few(names)} has {len(loop):,} nodes, which leave {error.args[0]:,} different "
            f"unknowns, more than {MAX_LOOP_NODES:,}. Reset the registers that each try leaves behind, or give one of "
            "its transitions a label"
        )
    if not (solution and all(numbers.all[index] > 0 for index in set(solution))):
        return divergence(a_few(names))
    for number, index in zip(loop, solution, strict=True):
        weights[number] = cast(Fraction, numbers.all[index])
    return None
