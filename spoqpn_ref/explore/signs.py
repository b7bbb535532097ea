"""What a graph shows of the caveats `unsettled`, `choices`, `cut` and `listed`.

The graph leaves out interleavings, so some runs are not in it. Where one of those might deserve a caveat, the sign is
given as not certain. A small model is then searched again with every order of firing, which decides it.
docs/architecture.md has the argument.
"""

from ..bitsets import members
from ..model.caveats import Sign
from . import choices
from .components import traps
from .graph import Graph, Node


def signs(graph: Graph) -> list[Sign]:
    """At most one sign for each caveat, for the question that the graph was explored for."""
    question = graph.question
    if question.classical:
        return []
    found = {"unsettled": _never_ending(graph) if question.scheduler else _unsettled(graph)}
    if question.asks_figures:
        found["choices"] = None if question.scheduler else choices.estimated(graph)
        found["cut"] = _cut(graph)
        found["listed"] = _listed(graph) if question.observations else None
    if not question.scheduler:  # whose graph has every order already
        _decide_doubts(graph, found)
    return [sign for sign in found.values() if sign]


def _decide_doubts(graph: Graph, found: dict[str, Sign | None]) -> None:
    """Replaces what is uncertain by what the graph with every order of firing shows, if that is small."""
    doubts = {name for name, sign in found.items() if sign and not sign.certain}
    if graph.question.asks_figures and not found["choices"] and choices.may_be_hidden(graph):
        doubts.add("choices")
    if not doubts:
        return
    from .states import interleaved  # the other engine loads this one only here

    if whole := interleaved(graph):
        trapped = traps(_silent_successors(whole), set())
        if "unsettled" in doubts:
            found["unsettled"] = _trap(whole, trapped)
        if "choices" in doubts:
            found["choices"] = choices.decided(whole, trapped, found["choices"])
        if "listed" in doubts:
            found["listed"] = _listed(whole)


def _never_ending(graph: Graph) -> Sign | None:
    """Under the scheduler, a run that never ends. The graph has every run, and a loop that keeps one has no sum."""
    if not graph.refusals:
        return None
    share = None if graph.question.observations else 1 - graph.weight(graph.ends)
    successors = [[target for _, target, _ in node.successors()] for node in graph.nodes]
    leaving = {node.number for node in graph.existing if node.leaves_scope}
    return (_trap(graph, traps(successors, leaving)) or Sign("unsettled"))._replace(share=share)


def _unsettled(graph: Graph) -> Sign | None:
    """A run into a *trap*, which is a silent loop without a silent way out, or else the suspicion of one."""
    net = graph.net
    if not net.silent_loops:
        return None
    ahead = [node for node in graph.existing if net.may_fire(node.control.marking) & net.silent_loops]
    # At these nodes the graph may not show the silent steps as they are: some sleep, or depend on an unknown state.
    unclear = (
        node.number
        for node in ahead
        if graph.asleep(node) & ~net.visible or (graph.has_loops and _is_blind(graph, node))
    )
    silent = _silent_successors(graph)
    if sign := _trap(graph, traps(silent, set())):
        return _trap(graph, traps(silent, set(unclear))) or sign._replace(certain=False)

    # No trap is in the graph. One that is hidden would keep its weight for ever, unless its steps lose some.
    hurried = any(_hurries(graph, node) for node in ahead)
    lossless = all(net.silent >> t & 1 and net.transitions[t].weight >= 1 for t in members(net.silent_loops))
    hidden = (graph.refusals or not lossless) and (hurried or next(unclear, None) is not None)
    unexplored = graph.question.observations and any(
        _is_abandoned(graph, node) or (hurried and node.leaves_scope) for node in ahead
    )
    names = net.transition_names(net.silent_loops)
    return Sign("unsettled", certain=False, transitions=names) if hidden or unexplored else None


def _trap(graph: Graph, trapped: dict[int, list[int]]) -> Sign | None:
    """The sign for the nearest trapped node, with the transitions of the loop in which it stays."""
    number = min(trapped.keys() & graph.order, default=None)
    if number is None:
        return None
    loop = set(trapped[number])
    names = (name for n in trapped[number] for name, target, _ in graph.nodes[n].successors() if target in loop)
    return Sign("unsettled", graph.run_to(number), transitions=tuple(dict.fromkeys(names)))


def _cut(graph: Graph) -> Sign | None:
    """A run that counts, and that only the depth has ended."""
    ends = (graph.nodes[number] for number in graph.counted)
    cut = [node for node in ends if graph.controls.scope.is_full(node.control.observation) and _enabled(graph, node)]
    if not cut:
        return None
    share = graph.weight(node.number for node in cut) / graph.weight(graph.counted)
    names = graph.net.transition_names(_enabled(graph, cut[0]))
    return Sign("cut", graph.run_to(cut[0].number), share=share, transitions=names)


def _listed(graph: Graph) -> Sign | None:
    """A run that ends with an observation that is not listed, or can no longer show one that is.

    An edge that may be impossible is given only if no better example is found.
    """
    share = graph.weight(graph.counted) if graph.question.scheduler else None  # the chance of those that are listed
    if share == 1:
        return None
    doubtful, counted = None, set(graph.counted)
    for node in graph.existing:
        abandoned = _is_abandoned(graph, node)
        if abandoned or not (node.moves or node.number in counted):
            may_idle = abandoned and not graph.question.scheduler and graph.net.silent_loops
            return Sign("listed", graph.run_to(node.number), not may_idle, share)
        for move in (move for move in node.awake if None in move.targets):
            if not graph.is_blind(node, move.firing):
                return Sign("listed", graph.run_through(node, move, None), share=share)
            certain = share is not None and not graph.refusals  # some probability is missing, and no loop has kept it
            doubtful = doubtful or Sign("listed", graph.run_through(node, move, None), certain, share)
    return doubtful


def _silent_successors(graph: Graph) -> list[list[int]]:
    """The targets of each node's silent edges."""
    return [[to for move in node.awake for edge, to in move.followed() if not edge.label] for node in graph.nodes]


def _enabled(graph: Graph, node: Node) -> int:
    """The transitions that are enabled at a node, whatever the depth."""
    enabled, _ = graph.controls.enabling(node.control.marking, node.bits)
    return enabled


def _hurries(graph: Graph, node: Node) -> bool:
    """Whether the node leaves transitions out for the sake of a labelled one, which a run could also put off."""
    plan = graph.plan(node)
    return not (plan.complete or plan.chosen & graph.net.silent)


def _is_abandoned(graph: Graph, node: Node) -> bool:
    """Whether the search stopped here because no listed observation is within reach."""
    return not node.moves and bool(_enabled(graph, node))


def _is_blind(graph: Graph, node: Node) -> bool:
    """Whether a transition that may loop has a move here whose edges are possible in only some states."""
    return any(graph.net.silent_loops >> move.firing.t & 1 and graph.is_blind(node, move.firing) for move in node.awake)
