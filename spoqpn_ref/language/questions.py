"""The `verify` table, and the options that replace its values."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from functools import partial
from typing import Literal, TypeVar, get_args

from ..errors import InputError
from ..model.net import Model, Source, Transition
from ..model.pomset import Pomset
from ..model.question import EngineChoice, Observer, Probability, Question, Scheduler
from .conditions import condition_text, read_condition
from .documents import parse
from .fields import Field, Problems, as_boolean, as_text, describe
from .files import normalize
from .labels import Alphabet
from .names import Symbols, check_name, read_names
from .numbers import as_depth, as_probability
from .observations import read_observations
from .policies import PolicyLike, read_policy
from .templates.shapes import QUESTION, expand
from .wording import quote

__all__ = ["Number", "ObservationLike", "PolicyLike", "ProbabilitiesLike", "ask", "read_question"]

Number = int | float | str | Fraction | Decimal
ObservationLike = str | Pomset | Mapping[str, object]
ProbabilitiesLike = Mapping[str, object]  # by name, a condition or a table with `of` and `given`

_Option = TypeVar("_Option", bound=str)
_KEYS: tuple[str, ...] = (
    "epsilon",
    "observations",
    "depth",
    "stop_before",
    "finished",
    "overall",
    "probabilities",
    "identify",
)
_KEYS += ("classical", "scheduler", "observer", "engine")


def ask(
    model: Model,
    *,
    epsilon: Number | None = None,
    observations: ObservationLike | Iterable[ObservationLike] | None = None,
    depth: Number | None = None,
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
) -> Question:
    """The model's own question, with these values replacing its own. `observations` and `depth` each replace both."""
    if isinstance(probabilities, Mapping):
        probabilities = {name: _table_or_text(value, "probability") for name, value in probabilities.items()}
    options = {
        "epsilon": epsilon,
        "observations": None if observations is None else [_spelled_out(item) for item in _listed(observations)],
        "depth": depth,
        "stop_before": None if stop_before is None else _listed(stop_before),
        "classical": None if classical is None else bool(classical),
        "finished": finished,
        "overall": overall,
        "probabilities": probabilities,
        "identify": None if identify is None else _listed(identify),
        "observer": observer,
        "engine": engine,
        "scheduler": scheduler,
    }
    own = model.question
    if classical:
        own = replace(own, finished=False, overall=False, probabilities=(), identify=(), scheduler=None)
    field = Field({key: value for key, value in options.items() if value is not None}, Problems())
    symbols = Symbols.of(model)
    question = read_question(
        expand(field, QUESTION, dict(model.constants), symbols.counters), symbols, model.transitions, own
    )
    field.problems.check()
    checked_policy = None if policy is None else read_policy(model, policy)
    question = replace(question, robust=bool(robust), policy=checked_policy)
    if not model.has_secret:
        _refuse_without_secret(model, question)
    if question.classical:
        _refuse_beside_classical(question, "" if classical else ". The model asks it; add --no-classical")
    if question.scheduler:
        _refuse_beside_scheduler(question)
    if question.depth == "all":
        _refuse_beside_every_depth(question)
    return question


def _refuse_without_secret(model: Model, question: Question) -> None:
    """Refuses a question that needs a secret, of a model that has none."""
    needing = {"--overall": question.overall, "--robust": question.robust, "--classical": question.classical}
    if option := next((option for option, asked in needing.items() if asked), None):
        raise InputError(f"{model.name}: the key `secret` is missing, and {option} is about a secret")
    if not question.asks_figures:
        raise InputError(
            f"{model.name}: the key `secret` is missing. Give one, or ask for a figure with --probability or --identify"
        )


def _refuse_beside_classical(question: Question, way_out: str) -> None:
    """Refuses what the classical question does not go with."""
    if question.robust:
        raise InputError(
            f"the classical question has no robust bound: ask for `classical` or `robust`, not both{way_out}"
        )
    if question.finished or question.asks_figures or question.scheduler:
        raise InputError(
            "the classical question looks at every configuration and at no weight, so it does not go with "
            f"`finished`, `overall` or `probabilities`, nor with `identify` or `scheduler`{way_out}"
        )


def _refuse_beside_every_depth(question: Question) -> None:
    """Refuses what needs runs that end."""
    if names := [name for name in ("overall", "probabilities", "identify", "finished") if getattr(question, name)]:
        raise InputError(
            f"--depth all does not combine with {' or '.join(names)}, since a run that goes on for ever never "
            f"finishes. Give a depth, list the observations, or add {' '.join(f'--no-{name}' for name in names)}"
        )


def _refuse_beside_scheduler(question: Question) -> None:
    """Refuses what the scheduler does not go with."""
    reasons = {
        "--robust, which holds whatever the odds of the choices are": question.robust,
        "--depth all, since a run that goes on for ever never ends": question.depth == "all",
    }
    for reason, applies in reasons.items():
        if applies:
            raise InputError(f"the scheduler does not combine with {reason}. Leave that out, or add --scheduler none")


def read_question(field: Field, symbols: Symbols, transitions: Sequence[Transition], question: Question) -> Question:
    """`question`, with the values of a `verify` table replacing its own."""
    table = field.table("{ depth = 4 }", required=(), optional=_KEYS)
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
        depth: int | Literal["all"] = "all" if table["depth"].value == "all" else table["depth"].read(as_depth, 0)
        question = replace(question, observations=None, depth=depth)
    if "stop_before" in table:
        question = replace(question, stop_before=_read_cut(table["stop_before"], [t.name for t in transitions]))
    if "classical" in table:
        question = replace(question, classical=table["classical"].read(as_boolean, False))
    if "finished" in table:
        question = replace(question, finished=table["finished"].read(as_boolean, False))
    if "overall" in table:
        question = replace(question, overall=table["overall"].read(as_boolean, False))
    if "probabilities" in table:
        entries = table["probabilities"].entries('{ error = "a xor b" }')
        question = replace(question, probabilities=tuple(_read_probability(*each, symbols) for each in entries.items()))
    if "identify" in table:
        question = replace(question, identify=read_names(table["identify"], symbols.variable))
    if "observer" in table:
        question = replace(question, observer=_read_option(table["observer"], get_args(Observer)))
    if "engine" in table:
        question = replace(question, engine=_read_option(table["engine"], get_args(EngineChoice)))
    if "scheduler" in table:
        scheduler = _read_option(table["scheduler"], (*get_args(Scheduler), "none"))
        question = replace(question, scheduler="random" if scheduler == "random" else None)
    return question


def _read_probability(name: str, field: Field, symbols: Symbols) -> Probability:
    """Reads a condition, or a table with `of` and `given`."""
    field.check(partial(check_name, name, reserved=()))
    parts = {"of": field}
    if isinstance(field.value, Mapping):
        parts = field.table('{ of = "a xor b", given = "kept" }', required=("of",), optional=("given",))
    of, given = (parts.get(key) or field.child(key, True) for key in ("of", "given"))
    conditions = [read_condition(part, symbols, on_net=True) for part in (of, given)]
    return Probability(name, conditions[0], conditions[1], condition_text(of), condition_text(given))


def _read_option(field: Field, words: tuple[_Option, ...]) -> _Option:
    """Reads a value that must be one of these words."""
    if field.value not in words:
        field.complain(f"expected {' or '.join(map(quote, words))}, found {describe(field.value)}")
    return next((word for word in words if word == field.value), words[0])


def _read_cut(field: Field, names: list[str]) -> tuple[str, ...]:
    """Reads `stop_before`, and puts it in the model's order."""
    symbols = Symbols({"transition": frozenset(names)})
    cut = {
        item.read(lambda value: symbols.require("transition", as_text(value, "a name")), "") for item in field.items()
    }
    return tuple(name for name in names if name in cut)


def _listed(value: object) -> list[object]:
    """The items of an option that may also be a lone item."""
    return list(value) if isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping) else [value]


def _spelled_out(observation: object) -> object:
    """An observation as a model file would have it."""
    return observation.to_json() if isinstance(observation, Pomset) else _table_or_text(observation, "observation")


def _table_or_text(value: object, noun: str) -> object:
    """Parses an option's text as a table if it is in braces, as on a command line."""
    if not isinstance(value, str) or not value.lstrip().startswith("{"):
        return value
    text = normalize(value)
    if "=" not in text:
        return parse(Source("json", text), noun)
    document = parse(Source("toml", f"{noun} = {text}"), noun)
    return document[noun] if isinstance(document, dict) and len(document) == 1 else value
