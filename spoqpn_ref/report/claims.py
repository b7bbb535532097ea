"""Reading back the claims of a bundle that the auditor has accepted. No run is explored again."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import cache, partial

from .. import surds
from ..errors import LimitError
from ..language.questions import ask
from ..language.reader import loads
from ..leakage import measures
from ..leakage.distance import Distance, largest
from ..leakage.identification import Identification
from ..model.net import Model
from ..model.pomset import Pomset
from ..model.question import Policy, Question
from ..model.runs import Run
from ..posterior.sides import Side, Term
from ..quantum.pauli import MINUS, from_letters, to_text
from ..quantum.stabilizers import canonical
from ..rationals import from_text
from ..verification.caveats import with_notes
from ..verification.odds import COUNTED_TWICE, may_count_twice
from ..verification.results import Findings, Verdict
from .subject import Audit, Json, ShownRepair, ShownRound, Subject

# Without the graph, all that is known is that the question allows it.
_MAYBE_TWICE = replace(COUNTED_TWICE, finding=COUNTED_TWICE.finding.replace("can go on", "may go on"))


def of_bundle(bundle: Json, name: str, audit: Audit) -> Subject:
    """The subject of a page about an accepted bundle."""
    asked, claims, evidence, repair = bundle["question"], bundle["claims"], bundle["evidence"], None
    if asked["command"] == "enforce":
        rounds = tuple(map(_round, claims["rounds"], evidence["repair"]["rounds"]))
        repair, claims = ShownRepair(rounds, from_text(claims["cost"])), claims["closed_loop"]
    model = model_of(bundle)
    question = _question(model, asked)
    verdicts = tuple(map(_verdict, claims["observations"]))
    leakages = [verdict.leakage for verdict in verdicts if verdict.leakage]
    findings = Findings(
        model,
        question,
        claims.get("leakage") and _exact(claims["leakage"], lambda: largest(leakages)),
        verdicts,
        warnings=(),
        overall=claims.get("overall") and _overall(claims["overall"], verdicts),
        probabilities={name: _bounds(bounds) for name, bounds in claims.get("probabilities", {}).items()},
        identify=(named := claims.get("identify")) and Identification(_bounds(named["guess"]), _bounds(named["prior"])),
        caveats=audit.caveats,
        notes=(_MAYBE_TWICE,) if may_count_twice(question) else (),
        engine=asked.get("engine", "states"),
        method=evidence["endless"]["method"] if asked["depth"] == "all" else None,
        structure_decided=claims.get("structurally_opaque", True) is not None,
    )
    return Subject(with_notes(findings), repair, evidence["zx"], name, audit, "kernel" in evidence)


def model_of(bundle: Json) -> Model:
    """The bundle's model, with its constants as set."""
    return loads(bundle["model"]["text"], bundle["model"]["syntax"], constants=bundle["question"].get("constants"))


def _question(model: Model, asked: Json) -> Question:
    """The bundle's question. An older format leaves out the keys that came later."""
    as_written = ("depth", "robust", "classical", "finished", "overall", "observer", "scheduler")
    probabilities, plain = asked.get("probabilities"), replace(model, question=Question())
    return Question(
        epsilon=from_text(asked["epsilon"]),
        observations=asked["observations"] and tuple(map(_pomset, asked["observations"])),
        stop_before=tuple(asked["stop_before"]),
        policy=asked["policy"] and _policy(asked["policy"]),
        probabilities=ask(plain, probabilities=probabilities).probabilities if probabilities else (),
        engine=asked.get("engine", "states"),
        identify=tuple(asked.get("identify", ())),
        **{key: asked[key] for key in as_written if key in asked},
    )


def _bounds(bounds: Json) -> Distance:
    return Distance(from_text(bounds["lower"]), from_text(bounds["upper"]))


def _exact(bounds: Json, work_out: Callable[[], Distance]) -> Distance:
    """A claimed number, with its closed form where possible.

    Bounds have no closed form, so an irrational is worked out again from the audited sides. Bounds that are far apart
    are about more than the listed observations, and stay as they are.
    """
    claimed = _bounds(bounds)
    if 0 < (claimed.upper - claimed.lower) * 10**15 <= 1:
        with suppress(LimitError):
            again = work_out()
            if again.value and again.lower <= claimed.upper and claimed.lower <= again.upper:
                return again
    return claimed


def _overall(claim: Json, verdicts: tuple[Verdict, ...]) -> measures.Overall:
    """The claimed figures of the whole view."""
    again = cache(lambda: measures.overall([(verdict.secret, verdict.public) for verdict in verdicts]))
    return measures.Overall(
        _exact(claim["leakage"], lambda: again().leakage),
        _exact(claim["guess"], lambda: again().guess),
        _exact(claim["prior"], lambda: again().prior),
    )


def _policy(policy: Json) -> Policy:
    return Policy(tuple(policy["disable"]), tuple((name, from_text(value)) for name, value in policy["masks"].items()))


def _pomset(pomset: Json) -> Pomset:
    return Pomset(tuple(pomset["events"]), tuple(map(tuple, pomset["order"])))


def _round(claim: Json, evidence: Json) -> ShownRound:
    """One claimed round of a repair."""
    sets = None if claim["hitting_sets"] is None else tuple(map(tuple, claim["hitting_sets"]))
    shown_by, policy = evidence["claims"], _policy(claim["update"])
    verdicts = tuple(map(_verdict, shown_by["observations"]))
    if claim["observation"] is None:
        return ShownRound(None, _overall(shown_by["overall"], verdicts).leakage, sets, policy)
    return ShownRound(verdicts[0], verdicts[0].leakage, sets, policy)


def _verdict(claim: Json) -> Verdict:
    """One claimed observation, with its sides and its numbers."""
    secret, public = (claim[side] and _side(claim[side]) for side in ("secret", "public"))
    leakage, robust = (
        claim.get(key) and _exact(claim[key], partial(measure, secret, public))
        for key, measure in (("leakage", measures.leakage), ("robust", measures.robust_bound))
    )
    return Verdict(_pomset(claim), claim.get("opaque"), leakage, robust, secret, public)


def _side(side: Json) -> Side:
    """One claimed side. That of a classical question has only its witness."""
    return Side(
        partial(Run.parse, side["witness"]),
        surds.from_text(side.get("weight", "0")),
        tuple(map(_term, side.get("state") or ())),
        side.get("paulis") and {string: surds.from_text(value) for string, value in side["paulis"].items()},
    )


def _term(term: Json) -> Term:
    """A claimed term, with the generators that the verifier would give, whichever the bundle has."""
    rows = term["stabilizers"]
    group = canonical(from_letters(row[1:], range(len(row) - 1)) ^ (MINUS if row[0] == "-" else 0) for row in rows)
    stabilizers = tuple(to_text(row, len(rows[0]) - 1) for row in group)
    return Term(from_text(term["weight"]), stabilizers, group, node=0, masks=())
