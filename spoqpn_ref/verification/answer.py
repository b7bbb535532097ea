"""Answering a question, and making sure that a pass means something."""

from dataclasses import replace

from ..errors import InputError, SpoqpnError
from ..language.observations import show
from ..model.net import Model
from ..model.pomset import Pomset
from ..model.question import Question
from ..posterior.classes import Ends, classify
from ..progress import Progress
from .caveats import with_caveats
from .engines import explore, with_engine
from .judge import judge
from .results import Result

_EXAMPLES = 6
_EXAMPLE_NODES = 5_000
_EXAMPLE_DEPTHS = (1, 2, 3, 4, 6, 8, 12)


def answer_question(model: Model, question: Question, max_nodes: int, progress: Progress) -> Result:
    """Explores with a suitable engine, judges what it finds, and adds the caveats."""

    def answer(asked: Question) -> Result:
        graph = explore(model, asked, max_nodes=max_nodes, progress=progress)
        classes = classify(graph, asked.observations)
        refuse_vacuous(model, asked, classes)
        return with_warnings(judge(graph, classes, asked, progress))

    if question.identify:
        from .oversized import refuse_oversized_key  # few questions need the measurements

        refuse_oversized_key(model, question)
    return with_engine(model, question, answer)


def refuse_vacuous(model: Model, question: Question, classes: dict[Pomset, Ends]) -> None:
    """Refuses a list of observations of which none can happen, unless a policy has made it so."""
    if question.observations and not question.policy and not any(map(any, classes.values())):
        listed = ", ".join(map(_quoted, list(classes)[:_EXAMPLES]))
        examples = _possible(model, question, max(len(pomset.events) for pomset in question.observations))
        hint = f"These can: {', '.join(map(_quoted, examples))}" if examples else "Try --depth to see which can"
        verb = "end a finished run" if question.only_finished else "happen"
        raise InputError(f"none of the listed observations can {verb}: {listed}. {hint}")


def with_warnings(result: Result) -> Result:
    """The result with its caveats, notes and warnings, as it is to be shown."""
    return with_caveats(result, result.signs())


def _possible(model: Model, question: Question, size: int) -> list[Pomset]:
    """A few observations that can happen, as near to this size as a small search finds."""
    found: list[Pomset] = []
    for depth in _EXAMPLE_DEPTHS:
        try:
            graph = explore(
                model,
                replace(question, observations=None, depth=depth, overall=False, probabilities=(), identify=()),
                max_nodes=_EXAMPLE_NODES,
            )
            found = list(classify(graph, None))
        except SpoqpnError:
            break
        if depth > size:
            break
    return sorted(found, key=lambda p: (abs(len(p.events) - size), -len(set(p.events)), p.events))[:_EXAMPLES]


def _quoted(pomset: Pomset) -> str:
    return f'"{show(pomset)}"'
