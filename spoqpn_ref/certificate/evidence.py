"""The evidence for a result or a repair, in the format of docs/bundle.md."""

from functools import cache
from typing import TYPE_CHECKING

from ..explore.graph import Graph
from ..explore.linear import Numbers
from ..explore.nodes import Move
from ..pullback.graph import PauliGraph
from ..surds import to_text
from ..verification.results import Result, Verdict

if TYPE_CHECKING:
    from ..enforcement.results import Repair


def least_format(result: Result) -> int:
    """The oldest format that has the rules which the evidence uses. Only format 3 holds the solution of a loop."""
    if isinstance(result.graph, PauliGraph):
        return 3 if result.graph.solution else 2
    spans = [each.leakage.value.span for each in result.observations if each.leakage and each.leakage.value]
    return 2 if "coefficients" in spans or not all(result.graph.weights) else 1


def evidence(result: Result, version: int, zx: dict[str, object] | None = None) -> dict[str, object]:
    """The `evidence` of a bundle of this format, for one result."""
    parts: dict[str, object] = {
        "graph": _graph(result.graph, version),
        "observations": [_leakage(each, version) for each in result.observations],
    }
    if version > 1:
        whole = result.overall
        parts["overall"] = whole and {"leakage": whole.leakage.evidence(), "guess": whole.guess.evidence()}
    if version > 2:
        parts["identify"] = result.identify and result.identify.evidence()
    return {**parts, "zx": zx}


def repair_evidence(repair: "Repair", version: int) -> dict[str, object]:
    """What `enforce` adds to it: witnesses for `must_reach`, and a certificate for each round."""
    rounds = [
        {
            "claims": each.shown_by.to_json(),
            "evidence": evidence(each.shown_by, version),
            "sets": None if each.sets is None else list(map(list, each.sets)),
            "smtlib": each.smtlib,
        }
        for each in repair.rounds
    ]
    return {"must_reach": list(map(str, repair.reached)), "rounds": rounds}


def _graph(graph: Graph, version: int) -> dict[str, object]:
    """The graph, with its nodes numbered so that only the edges of loops lead back."""
    position = {number: i for i, number in enumerate(graph.order)}
    spell = cache(lambda _firing, settings: graph.net.registers.spell(settings))  # settings compare as bare numbers

    def described(move: Move) -> dict[str, object]:
        targets = [None if number is None else position[number] for number in move.targets]
        parts: dict[str, object] = {"forget": move.firing.forget, "to": targets}
        if isinstance(graph, PauliGraph):
            parts["values"] = [spell(move.firing, edge.outcomes) for edge in move.edges]
        return parts

    def listed(move: Move | str) -> list[object]:
        return [move] if isinstance(move, str) else [move.firing.name, *described(move).values()]

    shape = {"start": described(graph.start), "nodes": [list(map(listed, graph.nodes[n].moves)) for n in graph.order]}
    if not isinstance(graph, PauliGraph):
        return {**shape, "weights": _weights(graph, position) if graph.has_loops else {}}
    control = graph.net.names_in(graph.net.control_bits & ~graph.net.counter_digits)
    return {"control": control, **shape, **({"solution": _solution(graph, position)} if version > 2 else {})}


def _weights(graph: Graph, position: dict[int, int]) -> dict[str, str | None]:
    """The weights of the nodes that an edge leads back to, from which the auditor finds the others without a solve."""
    heads = {to for n in graph.order for _, to, _ in graph.nodes[n].successors() if position[to] <= position[n]}
    return {
        str(position[n]): to_text(graph.weights[n]) if graph.weights[n] else None for n in graph.order if n in heads
    }


def _solution(graph: PauliGraph, position: dict[int, int]) -> dict[str, object] | None:
    """The values that the auditor needs to check large loops without solving them. Equal ones share a number."""
    registers = list(dict.fromkeys(name for each in graph.solution.values() for string in each for name, _ in string))
    numbers = Numbers()
    values = {
        str(position[node]): {
            "".join([dict(string).get(name, "I") for name in registers]): numbers.index(value)
            for string, value in graph.solution[node].items()
        }
        for node in sorted(graph.solution.keys() & position, key=position.__getitem__)
    }
    return {"registers": registers, "numbers": list(map(to_text, numbers.all)), "values": values} if values else None


def _leakage(verdict: Verdict, version: int) -> dict[str, object]:
    """What proves one observation's leakage."""
    alpha, spectrum = verdict.alpha, verdict.leakage and verdict.leakage.evidence()
    if version == 1 and isinstance(spectrum, dict):
        del spectrum["span"], spectrum["rounding"]
    return {"alpha": None if alpha is None else to_text(alpha), "spectrum": spectrum}
