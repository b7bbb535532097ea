"""What a graph shows of the caveats `unsettled`, `choices`, `cut` and `listed`.

The graph leaves out interleavings, so some runs are not in it. Where one of those might deserve a caveat, a small model
is searched again with nothing left out. For a large one the sign is given all the same, as not certain.
docs/architecture.md has the argument.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from fractions import Fraction
from functools import cache

from ..bitsets import members
from ..model.caveats import Sign
from ..model.runs import Run, Step
from ..surds import total
from .components import traps
from .graph import Graph, Move, Node
from .interleavings import interleaved, leading_to, weights_behind
from .weights import path_weights


def signs(graph: Graph) -> list[Sign]:
    """At most one sign for each caveat, for the question that the graph was explored for."""
    question = graph.question
    if question.classical:
        return []
    found = {"unsettled": _never_ending(graph) if question.scheduler else _unsettled(graph)}
    if question.asks_figures:
        counted = _counted(graph)
        found["choices"] = None if question.scheduler else _choices(graph, counted)
        found["cut"] = _cut(graph, counted)
        found["listed"] = _listed(graph, counted) if question.observations else None
    if not question.scheduler:
        doubts = {name for name, sign in found.items() if sign and not sign.certain}
        doubts |= {"choices"} if question.asks_figures and not found["choices"] and _may_hide_choices(graph) else set()
        if doubts and (whole := interleaved(graph)):
            found |= {name: sign for name, sign in _decided(whole, doubts).items() if name in doubts}
    return [sign for sign in found.values() if sign]


def _decided(whole: Graph, doubts: set[str]) -> dict[str, Sign | None]:
    """What the graph of all interleavings shows. Where runs are lost, it may leave `choices` open."""
    counted, trapped = _counted(whole), traps(_silent_successors(whole), set())
    found = {"unsettled": _trap(whole, trapped), "listed": _listed(whole, counted)}
    if "choices" not in doubts or (behind := weights_behind(whole, set(counted))) is None:
        return found
    lost, sources = set(trapped), defaultdict(list)
    for number, node in _nodes(whole):
        if whole.question.observations and (_leaves_scope(node) or not (node.moves or number in counted)):
            lost.add(number)
        for name, target, weight in node.successors():
            sources[target].append((name, number, weight))
    losing = leading_to(lost, sources)
    if sign := _uneven(whole, {number: weight for number, weight in enumerate(behind) if number not in losing}):
        return found | {"choices": sign}
    return found if lost else found | {"choices": None}


def _may_hide_choices(graph: Graph) -> bool:
    """Whether there are chance, a choice and concurrency, so that a firing may be uneven in an order left out."""
    ends = set(graph.ends)
    return (
        any(len(set(move.targets)) > 1 for _, move in _moves(graph))
        and any(len(node.moves) + (number in ends) > 1 for number, node in _nodes(graph))
        and any(n.control.asleep or not graph.controls.plan(n.control, n.bits).complete for _, n in _nodes(graph))
    )


def _never_ending(graph: Graph) -> Sign | None:
    """Under the scheduler, a run that never ends. The graph has every run, and a loop that keeps one has no sum."""
    if graph.summed:
        return None
    share = None if graph.question.observations else 1 - total(graph.weights[number] for number in graph.ends)
    successors = [[target for _, target, _ in node.successors()] for node in graph.nodes]
    leaving = {number for number, node in _nodes(graph) if _leaves_scope(node)}
    return (_trap(graph, traps(successors, leaving)) or Sign("unsettled"))._replace(share=share)


def _unsettled(graph: Graph) -> Sign | None:
    """A point from which silent steps lead to nothing settled."""
    net = graph.net
    if not net.silent_loops:
        return None
    silent = _silent_successors(graph)
    ahead = {n: node for n, node in _nodes(graph) if net.may_fire(node.control.marking) & net.silent_loops}
    sleepy = {number for number, node in ahead.items() if _asleep(graph, node) & ~net.visible}
    blind = (number for number, node in ahead.items() if graph.has_loops and _is_blind(graph, node))
    if sign := _trap(graph, traps(silent, set())):
        return _trap(graph, traps(silent, sleepy.union(blind))) or sign._replace(certain=False)

    # No trap is in the graph. One that is hidden keeps its weight for ever, unless its steps lose some.
    hurried = any(_hurries(graph, node) for node in ahead.values())
    lossless = all(net.silent >> t & 1 and net.transitions[t].weight >= 1 for t in members(net.silent_loops))
    hidden = not (lossless and graph.summed) and (sleepy or hurried or next(blind, None) is not None)
    unexplored = graph.question.observations and any(
        _is_abandoned(graph, node) or (hurried and _leaves_scope(node)) for node in ahead.values()
    )
    names = tuple(net.transitions[t].name for t in members(net.silent_loops))
    return Sign("unsettled", certain=False, transitions=names) if hidden or unexplored else None


def _trap(graph: Graph, trapped: dict[int, list[int]]) -> Sign | None:
    """The sign for the nearest trapped node, with the transitions of the loop in which it stays."""
    number = min(trapped.keys() & graph.order, default=None)
    if number is None:
        return None
    loop = set(trapped[number])
    names = dict.fromkeys(
        name for n in trapped[number] for name, target, _ in graph.nodes[n].successors() if target in loop
    )
    return Sign("unsettled", graph.run_to(number), transitions=tuple(names))


def _choices(graph: Graph, counted: list[int]) -> Sign | None:
    """A move whose edges are followed by different weights, as far as a reduced graph tells."""
    following = _following(graph, counted)
    if not (sign := _uneven(graph, following)):
        return None
    # What sleeps at a node is counted on another path, so its weight there may be too small. And without states, an
    # edge past the depth may be impossible.
    doubtful = (node.control.asleep or (graph.engine == "paulis" and _leaves_scope(node)) for _, node in _nodes(graph))
    return sign._replace(certain=None not in following.values() and not any(doubtful))


def _uneven(graph: Graph, following: Mapping[int, Fraction | None]) -> Sign | None:
    """The nearest move whose targets differ in the weight that follows, among the nodes for which that is given."""
    weights: dict[int | None, Fraction | None] = {} if graph.question.observations else {None: Fraction(0)}
    weights.update(following.items())  # nothing follows an edge past the depth; `listed` tells of one past the list
    for number, move in _moves(graph):
        targets = [target for target in move.targets if target in weights]
        compared = {weights[target] for target in targets}
        if len(targets) > 1 and (None in compared or len(compared) > 1):
            heaviest = max(targets, key=lambda target: weights[target] or 0)
            return Sign("choices", _through(graph, number, move, heaviest))
    return None


def _following(graph: Graph, counted: list[int]) -> dict[int, Fraction | None]:
    """For each node, the weight that counts behind it if every move takes its edge nearest to an end.

    If all edges of each move agree in this, it is the weight that follows whatever the state is. None stands for a sum
    that does not converge. A node after which every run is lost is left out: `unsettled` and `listed` tell of those.
    """
    sources = defaultdict(list)
    for number, node in _nodes(graph):
        for move in node.awake:
            for target in move.targets:
                sources[target].append((number, move))
    backwards: dict[int, list[tuple[str, int, Fraction]]] = defaultdict(list)
    taken: set[tuple[int, str]] = set()
    reached: dict[int, None] = {}
    for seeds in counted, [number for number, node in _nodes(graph) if _asleep(graph, node)]:
        queue = [number for number in seeds if number not in reached]
        reached |= dict.fromkeys(queue)
        for target in queue:
            for number, move in sources[target]:
                if seeds is counted and (number, move.firing.name) not in taken:
                    taken.add((number, move.firing.name))
                    backwards[target].append((move.firing.name, number, move.firing.transition.weight))
                if number not in reached:
                    reached[number] = None
                    queue.append(number)
    inflow = [Fraction(0)] * len(graph.nodes)
    for number in counted:
        inflow[number] = Fraction(1)
    weights = path_weights(inflow, backwards.__getitem__)
    return {number: None if number in weights.unweighed else weights.values[number] for number in reached}


def _cut(graph: Graph, counted: list[int]) -> Sign | None:
    """A run that counts, and that only the depth has ended."""
    full = [number for number in counted if graph.controls.scope.is_full(graph.nodes[number].control.observation)]
    cut = [number for number in full if _enabled(graph, graph.nodes[number])]
    if not cut:
        return None
    share = total(graph.weights[number] for number in cut) / total(graph.weights[number] for number in counted)
    names = tuple(graph.net.transitions[t].name for t in members(_enabled(graph, graph.nodes[cut[0]])))
    return Sign("cut", graph.run_to(cut[0]), share=share, transitions=names)


def _listed(graph: Graph, counted: list[int]) -> Sign | None:
    """A run that ends with an observation that is not listed, or can no longer show one that is."""
    share = total(graph.weights[number] for number in counted) if graph.question.scheduler else None
    found, listed = None, set(counted)
    for number, node in _nodes(graph) if share != 1 else ():
        if not node.moves and (number not in listed or _enabled(graph, node)):
            may_idle = _is_abandoned(graph, node) and not graph.question.scheduler and graph.net.silent_loops
            return Sign("listed", graph.run_to(number), not may_idle, share)
        for move in node.awake:
            if None in move.targets and not graph.is_blind(node, move.firing):
                return Sign("listed", _through(graph, number, move, None), share=share)
            if None in move.targets and not found:
                certain = share is not None and graph.summed  # some probability is missing, and no loop has kept it
                found = Sign("listed", _through(graph, number, move, None), certain, share)
    return found


def _through(graph: Graph, number: int | None, move: Move, target: int | None) -> Run:
    """A run to the node, or none before `prepare`, and on along the first edge of this move to the target."""
    outcomes = move.edges[move.targets.index(target)].outcomes
    if number is None:
        return Run(outcomes, ())
    run = graph.run_to(number)
    return replace(run, steps=(*run.steps, Step(move.firing.name, outcomes)))


def _nodes(graph: Graph) -> Iterator[tuple[int, Node]]:
    """The nodes that exist, the nearest first."""
    return ((number, graph.nodes[number]) for number in sorted(graph.order))


def _moves(graph: Graph) -> list[tuple[int | None, Move]]:
    """The moves that are awake, each after its node. The first is `prepare`, which has none."""
    return [(None, graph.start), *((number, move) for number, node in _nodes(graph) for move in node.awake)]


def _counted(graph: Graph) -> list[int]:
    """The ends whose observations are asked about."""
    is_asked = cache(graph.controls.scope.is_asked)
    return [number for number in graph.ends if is_asked(graph.nodes[number].control.observation)]


def _silent_successors(graph: Graph) -> list[list[int]]:
    """The targets of each node's silent edges."""
    edges = (
        (pair for move in node.awake for pair in zip(move.edges, move.targets, strict=True)) for node in graph.nodes
    )
    return [[target for edge, target in own if target is not None and not edge.label] for own in edges]


def _enabled(graph: Graph, node: Node) -> int:
    """The transitions that are enabled at a node, whatever the depth."""
    return graph.controls.enabling(node.control.marking, node.bits).enabled


def _asleep(graph: Graph, node: Node) -> int:
    """The transitions of the node's moves that are asleep."""
    return node.control.asleep and node.control.asleep & graph.controls.plan(node.control, node.bits).chosen


def _hurries(graph: Graph, node: Node) -> bool:
    """Whether the node leaves transitions out for the sake of a labelled one, which a run could also put off."""
    plan = graph.controls.plan(node.control, node.bits)
    return not (plan.complete or plan.chosen & graph.net.silent)


def _is_abandoned(graph: Graph, node: Node) -> bool:
    """Whether the search stopped here because no listed observation is within reach."""
    return not node.moves and bool(_enabled(graph, node))


def _leaves_scope(node: Node) -> bool:
    """Whether an edge of the node is out of scope."""
    return any(None in move.targets for move in node.awake)


def _is_blind(graph: Graph, node: Node) -> bool:
    """Whether a transition that may loop has a move here whose edges are possible in only some states."""
    moves = graph.controls.plan(node.control, node.bits).moves
    looping = graph.net.silent_loops
    return any(move.firing and looping >> move.t & 1 and graph.is_blind(node, move.firing) for move in moves)
