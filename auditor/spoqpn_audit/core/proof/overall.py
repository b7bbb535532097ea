"""The numbers that are about all observations together."""

from functools import cache
from typing import NamedTuple

from ..errors import require
from ..input.bundle import Json
from ..input.pomsets import Catalogue
from ..numbers import ZERO, Real
from .engine import Difference, Engine, Posterior
from .graph import End

SIDES = ("secret", "public")


class Sides(NamedTuple):
    """The checked posteriors and weights of one observation."""

    secret: Posterior
    secret_weight: Real
    public: Posterior
    public_weight: Real


def share(part: Real, whole: Real) -> Real:
    """The part over the whole, or 0 for a side that does not exist."""
    return part / whole if whole != 0 else ZERO


def totals(engine: Engine, ends: list[End]) -> list[Real]:
    """The weights of the secret and of the public ones among these nodes."""
    return [engine.weight([end for end in ends if end.side == side]) for side in SIDES]


def check_overall(engine: Engine, rows: list[Sides], claims: Json, spectra: Json) -> None:
    """Checks the leakage of the whole view, the best guess of the side, and the prior."""
    secret, public = totals(engine, engine.graph.ends)
    both = secret + public
    require(both != 0, "overall", "overall", "nothing counts")
    sums = {"leakage": (ZERO, secret, public), "guess": (public / both, both, both)}
    for name, (base, secret_whole, public_whole) in sums.items():
        where = f"overall.{name}"
        require(len(spectra[name]) == len(rows), "overall", where, "the evidence needs an entry for each observation")
        parts = [
            Difference(ours, share(our_weight, secret_whole), theirs, share(their_weight, public_whole), spectrum)
            for (ours, our_weight, theirs, their_weight), spectrum in zip(rows, spectra[name], strict=True)
        ]
        engine.check_bound(claims[name], base, parts, "overall", where)
    engine.check_bound(claims["prior"], max(secret, public) / both, [], "overall", "overall.prior")


def check_probabilities(engine: Engine, claims: Json) -> None:
    """Checks that each claimed probability is its share of the weight that counts."""
    for name, (of, given) in engine.graph.net.question.probabilities.items():
        where, ends = f"probabilities.{name}", [end for end in engine.graph.ends if given.holds(end.values)]
        part, whole = engine.weight([end for end in ends if of.holds(end.values)]), engine.weight(ends)
        require(whole != 0, "probabilities", where, "its condition `given` never holds")
        engine.check_bound(claims[name], part / whole, [], "probabilities", where)


def log_leakage(engine: Engine) -> Real:
    """The overall leakage to an attacker who has only the log: what the weights alone give away."""
    net = engine.graph.net
    ends = [end for end in engine.graph.ends if net.question.listed or net.finished(end.values, end.observation)]
    logs = Catalogue(net.history.pomset(seen) for seen in dict.fromkeys(end.observation for end in ends))
    position = cache(lambda observation: logs.find(net.history.pomset(observation)))
    by_log: dict[int | None, list[End]] = {}
    for end in ends:
        by_log.setdefault(position(end.observation), []).append(end)
    secret, public = totals(engine, ends)

    def excess(some: list[End]) -> Real:
        ours, theirs = totals(engine, some)
        return share(ours, secret) - share(theirs, public)

    return excess([end for alike in by_log.values() if excess(alike) > 0 for end in alike])
