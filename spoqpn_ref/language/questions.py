"""The `verify` table, and the options that replace its values."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

from ..errors import InputError
from ..model.net import Model, Source, Transition
from ..model.pomset import Pomset
from ..model.question import Question
from .documents import parse
from .fields import Field, Report, as_text
from .files import normalize
from .labels import Alphabet
from .names import Scope
from .numbers import as_depth, as_probability
from .observations import read_observations
from .policies import PolicyLike, read_policy

__all__ = ["Number", "ObservationLike", "PolicyLike", "ask", "read_question"]

Number = int | float | str | Fraction | Decimal
ObservationLike = str | Pomset | Mapping[str, object]


def ask(
    model: Model,
    *,
    epsilon: Number | None = None,
    observations: ObservationLike | Iterable[ObservationLike] | None = None,
    depth: Number | None = None,
    stop_before: str | Iterable[str] | None = None,
    robust: bool = False,
    classical: bool = False,
    policy: PolicyLike | None = None,
) -> Question:
    """The model's own question, with these values replacing its own. `observations` and `depth` each replace both."""
    if classical and robust:
        raise InputError("the classical question has no robust bound: ask for `classical` or `robust`, not both")
    options = {
        "epsilon": epsilon,
        "observations": None if observations is None else [_spelled_out(item) for item in _listed(observations)],
        "depth": depth,
        "stop_before": None if stop_before is None else _listed(stop_before),
    }
    field = Field({key: value for key, value in options.items() if value is not None}, Report())
    question = read_question(field, model.transitions, model.question)
    field.report.check()
    checked_policy = None if policy is None else read_policy(model, policy)
    return replace(question, robust=bool(robust), classical=bool(classical), policy=checked_policy)


def read_question(field: Field, transitions: Sequence[Transition], question: Question) -> Question:
    """`question`, with the values of a `verify` table replacing its own."""
    table = field.table("{ depth = 4 }", required=(), optional=("epsilon", "observations", "depth", "stop_before"))
    if "epsilon" in table:
        epsilon = table["epsilon"].read(lambda value: as_probability(value, "epsilon"), Fraction(0))
        question = replace(question, epsilon=epsilon)
    if "observations" in table:
        observations = read_observations(table["observations"], Alphabet(transitions))
        if not observations:
            table["observations"].complain('the list is empty, so nothing would be judged; the empty observation is ""')
        question = replace(question, observations=observations, depth=None)
    if "depth" in table:
        if "observations" in table:
            table["depth"].complain("give either observations or a depth, not both")
        question = replace(question, observations=None, depth=table["depth"].read(as_depth, 0))
    if "stop_before" in table:
        question = replace(question, stop_before=_read_cut(table["stop_before"], [t.name for t in transitions]))
    return question


def _read_cut(field: Field, names: list[str]) -> tuple[str, ...]:
    scope = Scope({"transition": frozenset(names)})
    cut = {item.read(lambda value: scope.require("transition", as_text(value, "a name")), "") for item in field.items()}
    return tuple(name for name in names if name in cut)


def _listed(value: object) -> list[object]:
    return list(value) if isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping) else [value]


def _spelled_out(observation: object) -> object:
    """An observation as a model file would have it."""
    if isinstance(observation, Pomset):
        return observation.to_json()
    if not isinstance(observation, str) or not observation.lstrip().startswith("{"):
        return observation
    text = normalize(observation)
    if "=" not in text:
        return parse(Source("json", text), "observation")
    document = parse(Source("toml", f"observation = {text}"), "observation")
    return document["observation"] if isinstance(document, dict) and len(document) == 1 else observation
