"""The evidence for a result or a repair, in the format of docs/bundle.md."""

from ..enforcement.results import Repair
from ..explore.graph import Fan, Graph
from ..rationals import to_text
from ..verification.results import Result, Verdict


def evidence(result: Result, zx: dict[str, object] | None = None) -> dict[str, object]:
    return {"graph": _graph(result.graph), "observations": list(map(_leakage, result.observations)), "zx": zx}


def repair_evidence(repair: Repair) -> dict[str, object]:
    rounds = [
        {
            "claims": each.shown_by.to_json(),
            "evidence": evidence(each.shown_by),
            "sets": None if each.sets is None else list(map(list, each.sets)),
            "smtlib": each.smtlib,
        }
        for each in repair.rounds
    ]
    return {"must_reach": list(map(str, repair.reached)), "rounds": rounds}


def _graph(graph: Graph) -> dict[str, object]:
    position = {number: i for i, number in enumerate(graph.order)}
    looped_to = set()

    def targets(fan: Fan, source: int) -> list[int | None]:
        moved = [None if number is None else position[number] for number in fan.targets]
        looped_to.update([i for i in moved if i is not None and i <= source])
        return moved

    nodes = [
        [
            [move] if isinstance(move, str) else [move.firing.name, list(move.firing.forget), targets(move, i)]
            for move in graph.nodes[number].moves
        ]
        for i, number in enumerate(graph.order)
    ]
    weights = {str(i): to_text(graph.weights[graph.order[i]]) for i in sorted(looped_to)} if graph.weights else {}
    start = {"forget": list(graph.start.firing.forget), "to": targets(graph.start, -1)}
    return {"start": start, "nodes": nodes, "weights": weights}


def _leakage(verdict: Verdict) -> dict[str, object]:
    leakage, alpha = verdict.leakage, verdict.alpha
    return {
        "alpha": None if alpha is None else to_text(alpha),
        "spectrum": leakage.spectrum.to_json(leakage.precision) if leakage and leakage.spectrum else None,
    }
