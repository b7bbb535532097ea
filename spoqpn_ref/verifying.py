"""The public function `verify`.

It is apart from the rest of `api`, so that the command which calls it need not load repairs and certificates.
"""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any, Literal

from .language.policies import PolicyLike
from .language.questions import KEYWORDS, Number, ObservationLike, ProbabilitiesLike, ask
from .limits import MAX_NODES
from .model.net import Model
from .model.question import Question
from .progress import Progress, quiet
from .verification.answer import answer_question
from .verification.results import Result


def verify(
    model: Model,
    *,
    epsilon: Number | None = None,
    observations: ObservationLike | Iterable[ObservationLike] | None = None,
    depth: int | Literal["all"] | None = None,
    stop_before: str | Iterable[str] | None = None,
    robust: bool = False,
    classical: bool | None = None,
    policy: PolicyLike | None = None,
    finished: bool | None = None,
    overall: bool | None = None,
    probabilities: ProbabilitiesLike | None = None,
    identify: str | Iterable[str] | None = None,
    observer: str | None = None,
    engine: str | None = None,
    scheduler: str | None = None,
    max_nodes: int = MAX_NODES,
    progress: Progress = quiet,
) -> Result:
    """Says exactly how much the model leaks. What is given here replaces the model's own `verify` table."""
    return decide(model, question_of(model, locals()), max_nodes, progress)


def question_of(model: Model, arguments: dict[str, Any]) -> Question:
    """The question that the arguments of `verify` or `enforce` ask."""
    return ask(model, **{key: arguments.get(key) for key in KEYWORDS})


def decide(model: Model, question: Question, max_nodes: int, progress: Progress) -> Result:
    """Answers a question that has been read, at one depth or at all."""
    if question.depth != "all":
        return replace(answer_question(model, question, max_nodes, progress), max_nodes=max_nodes)
    from .endless.answer import answer_endless

    return replace(answer_endless(model, question, max_nodes, progress), max_nodes=max_nodes)
