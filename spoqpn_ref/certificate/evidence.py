"""The evidence for a result or a repair, in the format of docs/bundle.md."""

from ..enforcement.results import Repair
from ..explore.graph import Fan, Graph
from ..pullback.graph import PauliGraph
from ..surds import to_text
from ..verification.results import Result, Verdict


def needs_format_2(result: Result) -> bool:
    """Whether the evidence uses a rule that format 1 lacks."""
    leakages = (verdict.leakage.value for verdict in result.observations if verdict.leakage and verdict.leakage.value)
    return (
        result.engine != "states"
        or not all(result.graph.weights)
        or any(each.span == "coefficients" for each in leakages)
    )


def evidence(result: Result, version: int, zx: dict[str, object] | None = None) -> dict[str, object]:
    parts: dict[str, object] = {
        "graph": _graph(result.graph),
        "observations": [_leakage(each, version) for each in result.observations],
    }
    if version > 1:
        whole = result.overall
        parts["overall"] = whole and {"leakage": whole.leakage.evidence(), "guess": whole.guess.evidence()}
    if version > 2:
        parts["identify"] = result.identify and result.identify.evidence()
    return {**parts, "zx": zx}


def repair_evidence(repair: Repair, version: int) -> dict[str, object]:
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


def _graph(graph: Graph) -> dict[str, object]:
    position = {number: i for i, number in enumerate(graph.order)}
    looped_to = set()

    def targets(fan: Fan, source: int) -> list[int | None]:
        moved = [None if number is None else position[number] for number in fan.targets]
        looped_to.update([i for i in moved if i is not None and i <= source])
        return moved

    def move(fan: Fan, source: int) -> dict[str, object]:
        parts: dict[str, object] = {"forget": fan.firing.forget, "to": targets(fan, source)}
        if isinstance(graph, PauliGraph):
            parts["values"] = ["".join("01"[value] for value in settings) for _, _, settings in fan.edges]
        return parts

    start = move(graph.start, -1)
    nodes = [
        [
            [each] if isinstance(each, str) else [each.firing.name, *move(each, i).values()]
            for each in graph.nodes[n].moves
        ]
        for i, n in enumerate(graph.order)
    ]
    if isinstance(graph, PauliGraph):
        return {"control": graph.control, "start": start, "nodes": nodes}
    weights = {str(i): graph.weights[graph.order[i]] for i in sorted(looped_to)} if graph.weights else {}
    return {"start": start, "nodes": nodes, "weights": {i: to_text(w) if w else None for i, w in weights.items()}}


def _leakage(verdict: Verdict, version: int) -> dict[str, object]:
    alpha, spectrum = verdict.alpha, verdict.leakage and verdict.leakage.evidence()
    if version == 1 and isinstance(spectrum, dict):
        del spectrum["span"], spectrum["rounding"]
    return {"alpha": None if alpha is None else to_text(alpha), "spectrum": spectrum}
