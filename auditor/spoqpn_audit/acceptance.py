"""What an audit returns. Nothing here decides whether a bundle is accepted."""

from fractions import Fraction
from math import floor
from typing import NamedTuple

from .core.input.bundle import Json
from .core.input.model import Model
from .core.obligations import BY_PART
from .core.proof.claims import Result
from .core.proof.engine import Real
from .core.proof.overall import SIDES, log_leakage


class Fields(NamedTuple):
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


def obligations(asked: Json, model: Model, parts: list[str], zx_proofs: int, invariant: Json) -> list[str]:
    """Those of the parts used that had something to check."""
    applies = {key: asked[key] for key in ("policy", "robust", "overall", "probabilities")}
    applies |= dict.fromkeys(("weights", "leakage"), not asked["classical"])
    applies |= {"range": model.names.counters} | ({} if model.has_secret else {"leakage": False, "verdict": False})
    applies |= dict.fromkeys(BY_PART["zx"], zx_proofs)
    applies |= dict.fromkeys(("members", "closure", "alibi"), invariant.get("sets") is not None)
    applies["visits"] = invariant.get("visits") is not None
    applies["cover"] = any(invariant.get(key) is not None for key in ("pairs", "vectors"))
    return [name for part in parts for name in BY_PART[part] if applies.get(name, True)]


def count_terms(result: Result) -> int:
    return sum(len((row[side] or {}).get("state") or ()) for row in result.claims["observations"] for side in SIDES)


def tally(rows: list[Json]) -> Json:
    impossible = [{key: row[key] for key in ("events", "order")} for row in rows if not any(map(row.get, SIDES))]
    secret = sum(bool(row["secret"]) for row in rows)
    return {"judged": len(rows) - len(impossible), "secret": secret, "impossible": impossible}


def enclosure(value: Real) -> Json:
    """Bounds on a number from 0 to 1, as a bundle would write them."""
    if isinstance(value, Fraction) and value.denominator < 10**500:
        return {"lower": str(value), "upper": str(value)}
    scale = next((10**k for k in range(20, 500, 20) if value * 10**k >= 10**15), 10**500)
    below = floor(value * scale)
    return {"lower": str(Fraction(below, scale)), "upper": str(Fraction(below + 1, scale))}


def false_comfort(result: Result) -> Json | None:
    """A plain verdict ignores how likely each observation is, and that alone may give the secret away."""
    question = result.engine.graph.net.question
    if question.classical or question.overall or not result.claims.get("opaque"):
        return None
    leakage = log_leakage(result.engine)
    return enclosure(leakage) if leakage > question.epsilon else None
