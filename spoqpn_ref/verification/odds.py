"""What the weights alone say: how likely a condition is, and how much the logs give away."""

from ..errors import InputError
from ..explore.graph import Graph
from ..language.wording import quote
from ..leakage.distance import Distance
from ..leakage.measures import log_leakage
from ..model.caveats import Caveat
from ..model.pomset import Pomset
from ..model.question import Probability, Question
from ..posterior.classes import Ends
from ..surds import Real

COUNTED_TWICE = Caveat(
    "twice",
    "a run can go on after a listed observation, and counts again if it shows another",
    "--finished avoids that",
)


def missing(graph: Graph, classes: dict[Pomset, Ends], question: Question) -> str | None:
    """Why a question about finished runs or shares of the weight has no answer, if it has none."""
    counted = _counted(classes)
    if not counted and (question.only_finished or question.asks_figures):
        if not question.only_finished:
            return "nothing counts: none of the listed observations can happen"
        return (
            "nothing counts: no run with an observation asked about is finished. A run is finished when nothing more "
            "can fire, or when it has as many events as --depth; --stop-before ends one that would go on"
        )
    for each in question.probabilities:
        if not any(graph.holds(each.given, graph.nodes[number]) for number in counted):
            return f"probability {quote(each.name)} is given {quote(each.given_text)}, but no run that counts has that"
    return None


def require_answer(graph: Graph, classes: dict[Pomset, Ends], question: Question) -> None:
    """Refuses a question that `missing` finds no answer to."""
    if reason := missing(graph, classes, question):
        raise InputError(reason)


def may_count_twice(question: Question) -> bool:
    """Whether the figures sum over listed observations of which one may be the beginning of another."""
    lengths = {len(pomset.events) for pomset in question.observations or ()}
    return question.asks_figures and not question.only_finished and len(lengths) > 1


def counted_twice(graph: Graph, classes: dict[Pomset, Ends], question: Question) -> tuple[Caveat, ...]:
    """A note, if a sum over listed observations may hold both a run and its beginning."""
    if not may_count_twice(question):
        return ()
    longest = max((len(pomset.events) for pomset, ends in classes.items() if any(ends)), default=0)
    if graph.finished.issuperset(_counted({p: ends for p, ends in classes.items() if len(p.events) < longest})):
        return ()
    return (COUNTED_TWICE,)


def share(graph: Graph, classes: dict[Pomset, Ends], asked: Probability) -> Real:
    """The share of the weight where `given` holds in which `of` holds too."""
    given = [number for number in _counted(classes) if graph.holds(asked.given, graph.nodes[number])]
    both = [number for number in given if graph.holds(asked.of, graph.nodes[number])]
    return graph.weight(both) / graph.weight(given)


def leakage_of_logs(graph: Graph, classes: dict[Pomset, Ends], question: Question) -> Distance:
    """What the odds of the logs alone leak, over the runs that `overall` would count. Registers only add to it."""

    def weight(side: list[int]) -> Real:
        return graph.weight(side if question.observations else [n for n in side if n in graph.finished])

    return log_leakage([(weight(ends.secret), weight(ends.public)) for ends in classes.values()])


def _counted(classes: dict[Pomset, Ends]) -> list[int]:
    """The numbers of all the nodes that count."""
    return [number for ends in classes.values() for side in ends for number in side]
