"""From a graph to verdicts."""

from dataclasses import replace

from ..explore.graph import Graph
from ..leakage.distance import apart_from_largest_rational, largest
from ..leakage.identification import Identification
from ..leakage.measures import Overall, leakage, overall, robust_bound
from ..model.pomset import Pomset
from ..model.question import Question
from ..posterior.classes import Ends
from ..posterior.masks import Masking
from ..posterior.sides import sum_side
from ..progress import Progress, quiet
from .odds import counted_twice, leakage_of_logs, probability, require_answer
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
    in_order = [classes[verdict.observation] for verdict in verdicts]
    notes = counted_twice(graph, classes, question)
    measured = model.has_secret and not question.classical
    return Result(
        model,
        replace(question, observations=tuple(classes)) if question.observations else question,
        largest(leakages) if measured else None,
        tuple(verdicts),
        (*map(str, notes), *graph.warnings),
        overall=_overall(verdicts, question, progress) if question.overall else None,
        probabilities={each.name: probability(graph, classes, each) for each in question.probabilities},
        log_leakage=leakage_of_logs(graph, classes, question) if measured else None,
        engine=graph.engine,
        notes=notes,
        identify=_identified(graph, in_order, question, masking, progress) if question.identify else None,
        graph=graph,
    )


def _overall(verdicts: list[Verdict], question: Question, progress: Progress) -> Overall:
    """The figures of the whole view, with a leakage whose bounds decide the verdict."""
    progress("judging the whole view")
    whole = overall([(verdict.secret, verdict.public) for verdict in verdicts])
    return replace(whole, leakage=whole.leakage.apart_from(question.epsilon))


def _identified(
    graph: Graph, observations: list[Ends], question: Question, masking: Masking, progress: Progress
) -> Identification:
    from .identify import identify  # few questions need the measurements

    return identify(graph, observations, question.identify, masking, progress)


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
    pomset = verdict.observation
    return *verdict.rank, len(pomset.events), pomset.events, pomset.order
