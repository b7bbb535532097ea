"""What an audit returns. Nothing here decides whether a bundle is accepted."""

import re
from fractions import Fraction
from typing import Any, NamedTuple

from .core.input.bundle import Json
from .core.input.model import Model
from .core.obligations import BY_PART
from .core.proof.claims import Result
from .core.proof.overall import SIDES

WARNING = re.compile(r"(?m)^[ \t]*# warning: +(\S.*)")
# Claims, by the obligation that shows that a bundle makes them.
WITHIN_THEOREM = {
    "observations": "the observations",
    "sides": "weights and posteriors",
    "leakage": "leakages",
    "overall": "the overall figures",
    "probabilities": "probabilities",
    "identify": "the guess of an identity",
    "verdict": "verdicts",
}
OUTSIDE_THEOREM = {
    "witness": "witnesses",
    "robust": "robust bounds",
    "admissible": "that the policy is admissible",
    "cost": "its cost",
    "rounds": "its rounds",
    "zx-terms": "ZX proofs",
    "range": "that counters stay in range",
    "model": "that nothing is divided by 0",
    "question": "caveats",
}


class Fields(NamedTuple):
    """The part of an acceptance that is a tuple."""

    question: Json
    verdict: Json  # the result without its observations; for a repair, also its cost
    obligations: list[str]
    departures: list[str]  # the parts of the question that are not what the model's own text asks
    zx: dict[str, int]  # how many terms of the posteriors are "proved" by ZX rewriting, and how many are "left"


class Acceptance(Fields):
    """Every claim is proved. Values are as the bundle writes them. As a tuple it has only the five fields above."""

    parts: list[str]  # the folders of the auditor that were used
    observations: Json  # how many are "judged" and have a "secret" side, and which listed ones are "impossible"
    log_leakage: Json | None  # bounds on what the logs alone leak, where an opaque verdict hides it
    robust: Json | None  # bounds on the largest robust bound, if that was asked
    caveats: list[str]  # the names of those that apply
    caveat_messages: dict[str, str]  # a sentence on each
    model_warnings: tuple[str, ...] = ()  # the model's own, which nothing has checked
    machine_checked: dict[str, list[str]] | None  # the claims that the kernel has "proved", and those "left"


def obligations(asked: Json, model: Model, parts: list[str], zx_proofs: int, evidence: Json) -> list[str]:
    """The obligations of the parts used that had something to check."""
    invariant = evidence.get("endless", {})
    applies = {key: asked[key] for key in ("policy", "robust", "overall", "probabilities")}
    applies |= {"range": model.names.counters, "verdict": model.has_secret, "weights": not asked["classical"]}
    applies["leakage"] = model.has_secret and not asked["classical"]
    applies["solution"] = evidence["graph"].get("solution")
    applies |= dict.fromkeys(BY_PART["zx"], zx_proofs)
    applies |= dict.fromkeys(("members", "closure", "alibi"), invariant.get("sets") is not None)
    applies["visits"] = invariant.get("visits") is not None
    applies["cover"] = any(invariant.get(key) is not None for key in ("pairs", "vectors"))
    return [name for part in parts for name in BY_PART[part] if applies.get(name, True)]


def machine_checked(checked: list[str]) -> dict[str, list[str]]:
    """The claims behind these obligations, by whether the kernel's theorem covers them."""
    claims = {"proved": WITHIN_THEOREM, "left": OUTSIDE_THEOREM}
    return {key: [claim for name, claim in table.items() if name in checked] for key, table in claims.items()}


def model_warnings(data: Any) -> tuple[str, ...]:
    """The `# warning:` lines in the `prepare` of a model that has been read. An import notes there what it rounded."""
    prepare = data.get("prepare", "")
    texts = (text for text in (prepare if type(prepare) is list else [prepare]) if type(text) is str)
    return tuple(line.strip() for text in texts for line in WARNING.findall(text))


def count_terms(result: Result) -> int:
    """How many stabilizer states the claimed posteriors have."""
    return sum(len((row[side] or {}).get("state") or ()) for row in result.claims["observations"] for side in SIDES)


def tally(rows: list[Json]) -> Json:
    """How many observations were judged, how many of these have a secret side, and those that have no side."""
    impossible = [{key: row[key] for key in ("events", "order")} for row in rows if not any(map(row.get, SIDES))]
    secret = sum(bool(row["secret"]) for row in rows)
    return {"judged": len(rows) - len(impossible), "secret": secret, "impossible": impossible}


def largest_robust(result: Result, written: list[Json]) -> Json:
    """Bounds on the largest robust bound of the observations, which are also given as `written`."""
    pairs = [(row["robust"], text["robust"]) for row, text in zip(result.claims["observations"], written, strict=True)]
    return {
        end: max(((bound[end], text[end]) for bound, text in pairs), default=(Fraction(0), "0"))[1]
        for end in ("lower", "upper")
    }
