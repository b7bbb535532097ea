"""What a survey and the bounds on its leakage amount to, or why they decide nothing."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from ..errors import LimitError
from ..leakage.distance import Distance
from ..model.question import Question
from ..progress import Progress
from ..rationals import display
from .bounds import TRIVIAL, Bounds, Proof
from .budget import Exhausted
from .survey import Survey
from .words import Word


class Undecided(LimitError):
    """Neither a violation nor a proof was found."""

    @classmethod
    def of(cls, survey: Survey, known: str) -> "Undecided":
        """The refusal that says what is known, and where the search stopped."""
        nodes, sets = len(survey.search.nodes), len(survey.sets.all)
        grown = "" if survey.closed else f" The search stopped at {nodes:,} nodes and {sets:,} sets of runs."
        return cls(f"undecided: {known}.{grown} Give a depth, or raise --max-nodes")


class Conclusion(NamedTuple):
    """The proof for every depth, and what to show of it."""

    proof: Proof
    words: list[Word]  # the observations to show
    warnings: tuple[str, ...] = ()


def conclude(survey: Survey, question: Question, max_nodes: int, progress: Progress) -> Conclusion:
    """Decides the question, or raises `Undecided`.

    The survey must be for this question, or for one that differs only in epsilon, masks or robust.
    """
    exposed = [survey.exposed.word] if survey.exposed else []
    if question.classical:
        if survey.closed:
            return Conclusion(Proof("sets"), survey.example())
        if exposed:
            return Conclusion(TRIVIAL, exposed)
        raise Undecided.of(survey, _opaque_up_to(survey.sets.depth, "classically opaque"))

    if survey.closed or (exposed and question.epsilon == 1):
        with within_limit(survey, "the silent loops could not all be summed"):
            survey.search.visits()  # no verdict is about every depth unless every sum exists
        if exposed:
            return Conclusion(TRIVIAL, exposed)
    return _weighed(survey, question, Bounds(survey, question, max_nodes, progress), exposed)


@contextmanager
def within_limit(survey: Survey, failure: str) -> Iterator[None]:
    """Raises `Undecided` if work on the survey's nodes, beyond what its sets needed, spends the budget."""
    try:
        yield
    except Exhausted:
        raise Undecided.of(survey, failure) from None


def _weighed(survey: Survey, question: Question, bounds: Bounds, exposed: list[Word]) -> Conclusion:
    """What the bounds on the leakage decide, together with the sets."""
    worst, cleared = [bounds.worst] if bounds.worst else [], _opaque_up_to(bounds.cleared)
    proof = bounds.proof if survey.closed else TRIVIAL  # else it holds only within the horizon
    if survey.closed and (bounds.violated or bounds.proved):
        return Conclusion(proof, worst or survey.example())
    if bounds.violated:
        unknown = f"structural opacity holds up to depth {survey.horizon:,}, and is undecided beyond: raise --max-nodes"
        return Conclusion(proof, worst + exposed, () if exposed else (unknown,))
    if exposed:
        unsure = f"{cleared}, but a shorter violation than this may exist: raise --max-nodes"
        return Conclusion(proof, exposed, () if bounds.proved else (unsure,))
    supremum = Distance(bounds.leakage.lower, proof.upper)
    known = f"{cleared}, and its largest leakage at any depth is {supremum}, with epsilon {display(question.epsilon)}"
    raise Undecided.of(survey, known)


def _opaque_up_to(depth: int, opaque: str = "opaque") -> str:
    """Says how deep the model is known to be opaque."""
    return f"the model is {opaque} up to depth {depth:,}" if depth >= 0 else "the model is not judged to any depth"
