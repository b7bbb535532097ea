"""A bundle's question and claims, as the `question` and `claims` of Semantics.v. This translation is trusted."""

from collections.abc import Iterable
from fractions import Fraction

from ..core.bitsets import ones
from ..core.errors import require
from ..core.input.bundle import Json
from ..core.input.question import Question
from ..core.numbers import Real
from .models import Translation
from .values import Value, rational, record


def diagram(events: Iterable[str], order: Iterable[Iterable[int]]) -> Value:
    """An observation, as a `diagram`."""
    return record("diagram", {"events": list(events), "order": sorted(map(list, order))})


def question_of(question: Question, translation: Translation) -> Value:
    """The `question`, with the policy if there is one."""
    scope: Value = ["Everything"] if question.depth is None else ["Depth", question.depth]
    if question.listed:
        scope = ["Listed", [diagram(pomset.labels, pomset.order) for pomset in question.listed.pomsets]]
    strengths = question.policy.masks
    masks = [(strengths[name], mask) for name, mask in translation.source.masks.items() if name in strengths]
    fields = {
        "asked": scope,
        "epsilon": rational(question.epsilon),
        "never": sorted(ones(question.stop_before | question.policy.disable)),
        "masks": [[rational(strength), translation.program(mask.program)] for strength, mask in masks],
        "log_observer": question.observer == "log",
        "finished": question.finished,
        "scheduled": question.scheduler == "random",
        "overall": question.overall,
        "probabilities": [[translation.condition(c, facts=True) for c in p] for p in question.probabilities.values()],
        "identify": [translation.variables[counter.shift] for counter in question.identify],
    }
    return record("question", fields)


def surd(number: Real) -> Value:
    """A weight or an expectation value, as a `surd`."""
    terms = {1: number} if isinstance(number, Fraction) else number.terms
    return [[rational(factor), radicand] for radicand, factor in sorted(terms.items()) if factor]


def bounds(bound: Json) -> Value:
    """The lower and the upper bound."""
    return [rational(bound["lower"]), rational(bound["upper"])]


def word(letters: str) -> Value:
    """A `word`. The decoder refuses any other letter than I, X, Y and Z."""
    return [[f"{letter}_"] for letter in letters]


def stabilizer(text: str) -> Value:
    """A stabilizer such as "-XZ"."""
    require(text.startswith(("+", "-")), "kernel", "claims", "a stabilizer has no sign")
    return [text[0] == "-", word(text[1:])]


def side(claim: Json | None) -> Value:
    """The weight and the posterior of a side, if it exists."""
    if claim is None:
        return None
    if claim["state"] is None:
        return [surd(claim["weight"]), ["Expectations", [[word(w), surd(x)] for w, x in claim["paulis"].items()]]]
    terms = [[rational(term["weight"]), list(map(stabilizer, term["stabilizers"]))] for term in claim["state"]]
    return [surd(claim["weight"]), ["Mixture", terms]]


def finding(row: Json) -> Value:
    """All that is claimed of one observation, but for witnesses and the robust bound."""
    fields = {
        "observed": diagram(row["events"], row["order"]),
        "secret_side": side(row["secret"]),
        "public_side": side(row["public"]),
        "judgement": [bounds(row["leakage"]), row["opaque"]] if "leakage" in row else None,
    }
    return record("finding", fields)


def verdict(claims: Json) -> Value:
    """The summary of a model that has a secret."""
    fields = {key: claims[key] for key in ("opaque", "structurally_opaque")}
    return record("verdict", {"largest": bounds(claims["leakage"]), **fields})


def claims_of(claims: Json, question: Question) -> Value:
    """The `claims` of a result that has been read."""

    def figures(key: str, *names: str) -> Value:
        return [bounds(claims[key][name]) for name in names] if key in claims else None

    fields = {
        "findings": [finding(row) for row in claims["observations"]],
        "summary": verdict(claims) if "opaque" in claims else None,
        "whole_view": figures("overall", "leakage", "guess", "prior"),
        "shares": figures("probabilities", *question.probabilities) or [],
        "identified": figures("identify", "guess", "prior"),
    }
    return record("claims", fields)
