"""The evidence for every depth, in the format of docs/every-depth.md."""

from collections import defaultdict

from ..bitsets import members
from ..endless.answer import EndlessResult
from ..endless.pairs import Pair
from ..endless.survey import Survey
from ..endless.vectors import Vector
from ..rationals import to_text

_PARTS = ("start", "nodes", "visits", "bypasses", "members", "sets", "pairs", "vectors")


def invariant(result: EndlessResult) -> dict[str, object]:
    """The part `endless` of a bundle's evidence."""
    survey, method, cases = result.survey, result.proof.method, result.proof.cases
    parts: dict[str, object] = {"method": method, **dict.fromkeys(_PARTS)}
    if survey.closed or result.opaque:
        start = survey.search.start
        parts["start"] = {"forget": start.firing.forget, "to": start.targets}
        parts["nodes"] = [
            [[move.firing.name, move.firing.forget, move.targets] for move in node.awake]
            for node in survey.search.nodes
        ]
        parts["visits"] = None if result.question.classical else list(map(to_text, survey.search.visits()))
    if survey.closed:
        parts |= _sets(survey)
    if method not in ("sets", "trivial"):
        parts["pairs" if method == "pairs" else "vectors"] = list(map(_case, cases))
    return parts


def _sets(survey: Survey) -> dict[str, object]:
    """The sets of runs, with their members and the bypasses that those hold."""
    bypasses: dict[int, int] = defaultdict(lambda: len(bypasses), {0: 0})
    listed = [
        [member.node.number, [[bypasses[guide], bypasses[own]] for guide, own in member.pairs]]
        for member in survey.sets.members.all
    ]
    numbered = (([member.number for member in runs.members], runs.entries) for runs in survey.sets.all)
    return {
        "bypasses": [[survey.net.transitions[t].name for t in members(bypass)] for bypass in bypasses],
        "members": listed,
        "sets": [[numbers[:entries], numbers[entries:]] for numbers, entries in numbered],
    }


def _case(case: Pair | Vector) -> dict[str, object]:
    """One entry of `pairs` or of `vectors`."""
    bound = {"leakage": case.leakage.to_json(), "spectrum": case.leakage.evidence()}
    if isinstance(case, Pair):
        return {"secret": case.secret.number, "public": case.public.number, **bound}
    return {"set": case.runs.number, "weights": list(map(to_text, case.weights)), **bound}
