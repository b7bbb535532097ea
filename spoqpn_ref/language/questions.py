"""The `verify` table, and the options that replace its values."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeVar, get_args

from ..errors import InputError
from ..model.net import Model, Source, Transition
from ..model.pomset import Pomset
from ..model.question import EngineChoice, Observer, Probability, Question, Scheduler
from .conditions import condition_text, read_condition
from .documents import parse
from .fields import ABSENT, Field, Problems, as_boolean, as_text, describe
from .files import normalize
from .names import Symbols, check_identifier, read_names
from .numbers import as_depth, as_probability
from .observations import read_observations
from .policies import read_policy
from .templates.shapes import QUESTION, expand

Number = int | float | str | Fraction | Decimal
ObservationLike = str | Pomset | Mapping[str, object]
ProbabilitiesLike = Mapping[str, object]  # by name, a condition or a table with `of` and `given`

_Word = TypeVar("_Word")

_MEASURES = ("classical", "finished", "overall", "probabilities", "identify")
_KEYS = ("epsilon", "observations", "depth", "stop_before", *_MEASURES, "observer", "engine", "scheduler")
KEYWORDS = (*_KEYS, "robust", "policy")  # of `ask`. A model cannot ask for the last two itself


def ask(model: Model, **given: Any) -> Question:
    """The model's own question, with these `KEYWORDS` replacing its values. One that is None replaces nothing.

    They are read as a `verify` table, so that an option is checked and expanded just as a file is.
    """
    if unknown := [key for key in given if key not in KEYWORDS]:
        raise TypeError(f"ask() got an unexpected keyword argument {unknown[0]!r}")
    own = model.question
    if given.get("classical"):
        own = replace(own, finished=False, overall=False, probabilities=(), identify=(), scheduler=None)
    symbols = Symbols.of(model)
    field = expand(Field(_as_table(given), Problems()), QUESTION, dict(model.constants), symbols.counters)
    question = read_question(field, symbols, model.transitions, own)
    field.problems.check()
    policy = None if given.get("policy") is None else read_policy(model, given["policy"])
    question = replace(question, robust=bool(given.get("robust")), policy=policy)
    if conflict := next(_conflicts(model, question, bool(given.get("classical"))), None):
        raise InputError(conflict)
    return question


def _conflicts(model: Model, question: Question, classical_by_option: bool) -> Iterator[str]:
    """Yields a message for each part of a question that does not go with another, or with the model."""
    if not model.has_secret:
        missing = f"{model.name}: the key `secret` is missing"
        for option in _asked(question, "overall", "robust", "classical"):
            yield f"{missing}, and --{option} is about a secret"
        if not question.asks_figures:
            yield f"{missing}. Give one, or ask for a figure with --probability or --identify"
    if question.classical:
        way_out = "" if classical_by_option else ". The model asks it; add --no-classical"
        if question.robust:
            yield f"the classical question has no robust bound: ask for `classical` or `robust`, not both{way_out}"
        if question.finished or question.asks_figures or question.scheduler:
            yield (
                "the classical question looks at every configuration and at no weight, so it does not go with "
                f"`finished`, `overall` or `probabilities`, nor with `identify` or `scheduler`{way_out}"
            )
    if question.scheduler:
        refusal = "the scheduler does not combine with {}. Leave that out, or add --scheduler none"
        if question.robust:
            yield refusal.format("--robust, which holds whatever the odds of the choices are")
        if question.depth == "all":
            yield refusal.format("--depth all, since a run that goes on for ever never ends")
    if question.depth == "all" and (names := _asked(question, "overall", "probabilities", "identify", "finished")):
        yield (
            f"--depth all does not combine with {' or '.join(names)}, since a run that goes on for ever never "
            f"finishes. Give a depth, list the observations, or add {' '.join(f'--no-{name}' for name in names)}"
        )


def _asked(question: Question, *keys: str) -> list[str]:
    """Those of the keys that the question sets."""
    return [key for key in keys if getattr(question, key)]


def read_question(field: Field, symbols: Symbols, transitions: Sequence[Transition], own: Question) -> Question:
    """The question of a `verify` table, with the values of `own` for what that leaves out.

    `observations` and `depth` each replace both.
    """
    table = field.table("{ depth = 4 }", required=(), optional=_KEYS)
    epsilon = table["epsilon"].read(as_probability, own.epsilon, "epsilon")
    observations, depth = own.observations, own.depth
    if table["observations"]:
        observations, depth = read_observations(table["observations"], transitions), None
        if not observations:
            table["observations"].complain('the list is empty, so nothing would be judged; the empty observation is ""')
    if table["depth"]:
        if table["observations"]:
            table["depth"].complain("give either observations or a depth, not both")
        observations, depth = None, "all" if table["depth"].value == "all" else table["depth"].read(as_depth, 0)
    return Question(
        epsilon=epsilon,
        observations=observations,
        depth=depth,
        stop_before=_read_cut(table["stop_before"], transitions) if table["stop_before"] else own.stop_before,
        classical=table["classical"].read(as_boolean, own.classical),
        finished=table["finished"].read(as_boolean, own.finished),
        overall=table["overall"].read(as_boolean, own.overall),
        probabilities=_read_shares(table["probabilities"], symbols) if table["probabilities"] else own.probabilities,
        identify=read_names(table["identify"], symbols.variable) if table["identify"] else own.identify,
        observer=table["observer"].read(_as_word, own.observer, get_args(Observer)),
        engine=table["engine"].read(_as_word, own.engine, get_args(EngineChoice)),
        scheduler=table["scheduler"].read(_as_scheduler, own.scheduler),
    )


def _read_shares(field: Field, symbols: Symbols) -> tuple[Probability, ...]:
    """Reads the `probabilities`. Each is a condition, or a table with `of` and `given`."""
    shares = []
    for name, entry in field.entries('{ error = "a xor b" }').items():
        entry.check(check_identifier, name)
        of, given = entry, ABSENT
        if isinstance(entry.value, Mapping):
            of, given = entry.table('{ of = "a xor b", given = "kept" }', ("of",), ("given",)).values()
        conditions = read_condition(of, symbols, on_net=True), read_condition(given, symbols, on_net=True)
        shares.append(Probability(name, *conditions, condition_text(of), condition_text(given)))
    return tuple(shares)


def _as_word(value: object, words: tuple[_Word, ...]) -> _Word:
    """The one of these words that the value is."""
    if value not in words:
        raise InputError(f"expected {' or '.join(f'`{word}`' for word in words)}, found {describe(value)}")
    return words[words.index(value)]


def _as_scheduler(value: object) -> Scheduler | None:
    return "random" if _as_word(value, ("random", "none")) == "random" else None


def _read_cut(field: Field, transitions: Sequence[Transition]) -> tuple[str, ...]:
    """Reads `stop_before`, and puts it in the model's order."""
    names = [transition.name for transition in transitions]
    symbols = Symbols({"transition": names})
    cut = {
        item.read(lambda value: symbols.require(as_text(value, "a name"), "transition"), "") for item in field.items()
    }
    return tuple(name for name in names if name in cut)


def _as_table(given: Mapping[str, Any]) -> dict[str, object]:
    """The `verify` table that a file would have for these keywords."""
    table = {key: given[key] for key in _KEYS if given.get(key) is not None}
    if isinstance(shares := table.get("probabilities"), Mapping):
        table["probabilities"] = {name: _table_or_text(value, "probability") for name, value in shares.items()}
    if "observations" in table:
        table["observations"] = [_spelled_out(item) for item in _listed(table["observations"])]
    if "classical" in table:
        table["classical"] = bool(table["classical"])
    return table | {key: _listed(table[key]) for key in ("stop_before", "identify") if key in table}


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
