"""From the invariants to a result. Its observations are then judged like any listed ones."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from ..errors import InputError, LimitError
from ..explore.states import explore_states
from ..leakage.distance import Distance
from ..model.caveats import Sign
from ..model.net import Model
from ..model.pomset import Pomset
from ..model.question import Question
from ..posterior.classes import classify
from ..progress import Progress
from ..verification.answer import with_warnings
from ..verification.judge import judge
from ..verification.results import Result
from .bounds import Proof
from .conclusion import conclude
from .survey import Survey


@dataclass(frozen=True)
class EndlessResult(Result):
    """The answer for every depth. Its own fields are evidence for the bundle, and not in the public API."""

    survey: Survey = field(repr=False, compare=False, kw_only=True)
    proof: Proof = field(repr=False, compare=False, kw_only=True)

    def signs(self) -> list[Sign]:
        return self.survey.signs()


def answer_endless(model: Model, question: Question, max_nodes: int, progress: Progress) -> Result:
    """Answers a question about every depth."""
    refuse_combinations(model, question)
    return with_warnings(decide(Survey(model, question, max_nodes, progress), question, max_nodes, progress))


def refuse_combinations(model: Model, question: Question) -> None:
    """Refuses a model or an engine that every depth does not go with."""
    if not model.stabilizer:
        raise InputError(
            "--depth all does not combine with the paulis engine, which this model needs as it is no stabilizer "
            "model. Give a depth or list the observations"
        )
    if question.engine == "paulis":
        raise InputError("--depth all does not combine with the paulis engine. Give a depth, or --engine states")


def decide(
    survey: Survey, question: Question, max_nodes: int, progress: Progress, also: Iterable[Pomset] = ()
) -> EndlessResult:
    """The result that a survey leads to. It shows some observations, and `also`, as if the question listed them."""
    proof, words, warnings = conclude(survey, question, max_nodes, progress)
    try:
        observations = (*(word.observation() for word in words), *also)
        asked = replace(question, observations=observations or None, depth=None if observations else 0)
        graph = explore_states(survey.net, asked, max_nodes, progress)
        listed = judge(graph, classify(graph, asked.observations), asked, progress)
    except LimitError as error:
        size = f"{max((word.length for word in words), default=0):,}"
        raise LimitError(f"an observation of {size} events decides, but is too large to show: {error}") from None
    leakage = listed.leakage
    if leakage and proof.upper > leakage.upper:
        leakage = Distance(leakage.lower, proof.upper)
    return EndlessResult(
        listed.model,
        question,
        leakage,
        tuple(sorted(listed.observations, key=lambda verdict: verdict.rank_by_length)),
        (*warnings, *survey.search.warnings()),
        method=proof.method,
        structure_decided=survey.closed or bool(survey.exposed),
        graph=listed.graph,
        survey=survey,
        proof=proof,
    )
