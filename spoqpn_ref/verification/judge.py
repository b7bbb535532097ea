"""From a graph to verdicts."""

from dataclasses import replace

from ..explore.graph import Graph
from ..leakage.distance import apart_from_largest_rational, largest
from ..leakage.measures import Overall, exactly, leakage, overall, robust_bound
from ..model.pomset import Pomset
from ..model.question import Question
from ..posterior.classes import Ends
from ..posterior.masks import Masking
from ..posterior.sides import sum_side
from ..progress import Progress, quiet
from .odds import counted_twice, leakage_of_logs, require_answer, share
from .results import Result, Verdict


def judge(graph: Graph, classes: dict[Pomset, Ends], question: Question, progress: Progress = quiet) -> Result:
    """Gives each observation its verdict, and works out the figures.

    The graph must have been explored for this question, or for one that differs only in epsilon, masks or robust.
    """
    model = graph.net.model
    require_answer(graph, classes, question)
    masking = Masking(model, question.policy)
    verdicts = []
    for done, (observation, ends) in enumerate(classes.items()):
        progress(f"judging observation {done + 1:,} of {len(classes):,}")
        verdicts.append(_verdict(graph, question, masking, observation, ends))

    leakages = apart_from_largest_rational([verdict.leakage for verdict in verdicts if verdict.leakage])
    if leakages:
        verdicts = [replace(verdict, leakage=each) for verdict, each in zip(verdicts, leakages, strict=True)]
    verdicts.sort(key=_worst_then_shortest)
    notes = counted_twice(graph, classes, question)
    measured = model.has_secret and not question.classical
    result = Result(
        model,
        replace(question, observations=tuple(classes)) if question.observations else question,
        largest(leakages) if measured else None,
        tuple(verdicts),
        (*map(str, notes), *graph.warnings),
        overall=_overall(verdicts, question, progress) if question.overall else None,
        probabilities={each.name: exactly(share(graph, classes, each)) for each in question.probabilities},
        log_leakage=leakage_of_logs(graph, classes, question) if measured else None,
        engine=graph.engine,
        notes=notes,
        graph=graph,
    )
    if not question.identify:
        return result
    from .identify import identify  # few questions need the measurements

    in_order = [classes[verdict.observation] for verdict in verdicts]
    return replace(result, identify=identify(graph, in_order, question.identify, masking, progress))


def _overall(verdicts: list[Verdict], question: Question, progress: Progress) -> Overall:
    """The figures of the whole view, with a leakage whose bounds decide the verdict."""
    progress("judging the whole view")
    whole = overall([(verdict.secret, verdict.public) for verdict in verdicts])
    return replace(whole, leakage=whole.leakage.apart_from(question.epsilon))


def _verdict(graph: Graph, question: Question, masking: Masking, observation: Pomset, ends: Ends) -> Verdict:
    """Sums the two sides of one observation, and holds their leakage against epsilon."""
    secret, public = (sum_side(graph, side, masking) for side in ends)
    if not graph.net.model.has_secret:
        return Verdict(observation, None, None, None, secret, public)
    if question.classical:
        return Verdict(observation, bool(public or not secret), None, None, secret, public)
    leak = leakage(secret, public).apart_from(question.epsilon)
    robust = robust_bound(secret, public) if question.robust else None
    return Verdict(observation, not leak.exceeds(question.epsilon), leak, robust, secret, public)


def _worst_then_shortest(verdict: Verdict) -> tuple[object, ...]:
    """The order of verdicts in a result. It has no ties, so that the same input gives the same bytes."""
    pomset = verdict.observation
    return *verdict.rank, len(pomset.events), pomset.events, pomset.order
