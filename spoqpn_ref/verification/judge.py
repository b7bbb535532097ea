"""From a graph to verdicts."""

from dataclasses import replace

from ..explore.graph import Graph
from ..leakage.distance import largest, largest_rational
from ..leakage.measures import leakage, robust_bound
from ..model.pomset import Pomset
from ..model.question import Question
from ..posterior.classes import Ends
from ..posterior.masks import Masking
from ..posterior.sides import sum_side
from ..progress import Progress, quiet
from .results import Result, Verdict


def judge(graph: Graph, classes: dict[Pomset, Ends], question: Question, progress: Progress = quiet) -> Result:
    """The graph must have been explored for this question, or for one that differs only in epsilon, masks or robust."""
    model = graph.net.model
    masking = Masking(model, question.policy)
    verdicts = []
    for done, (observation, ends) in enumerate(classes.items()):
        progress(f"judging observation {done + 1:,} of {len(classes):,}")
        verdicts.append(_verdict(graph, question, masking, observation, ends))

    worst = None
    if not question.classical:
        # The bounds themselves must show whether the largest leakage is a rational one.
        rational = largest_rational(verdict.leakage for verdict in verdicts if verdict.leakage)
        verdicts = [replace(v, leakage=v.leakage and v.leakage.apart_from(rational)) for v in verdicts]
        worst = largest(verdict.leakage for verdict in verdicts if verdict.leakage)
    if question.observations:
        question = replace(question, observations=tuple(classes))
    verdicts.sort(key=_worst_then_shortest)
    return Result(model, question, worst, tuple(verdicts), tuple(graph.warnings), graph)


def _verdict(graph: Graph, question: Question, masking: Masking, observation: Pomset, ends: Ends) -> Verdict:
    secret, public = (sum_side(graph, side, masking) for side in ends)
    if question.classical:
        return Verdict(observation, bool(public or not secret), None, None, secret, public)
    leak = leakage(secret, public).apart_from(question.epsilon)
    robust = robust_bound(secret, public) if question.robust else None
    return Verdict(observation, leak.compare(question.epsilon) <= 0, leak, robust, secret, public)


def _worst_then_shortest(verdict: Verdict) -> tuple[object, ...]:
    pomset = verdict.observation
    return *verdict.rank, len(pomset.events), pomset.events, pomset.order
