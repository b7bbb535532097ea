"""Reading back the claims of a bundle that the auditor has accepted. Nothing is verified again."""

from ..language.reader import loads
from ..leakage.distance import Distance
from ..model.pomset import Pomset
from ..model.question import Policy, Question
from ..model.runs import Run
from ..posterior.sides import Side, Term
from ..quantum.pauli import MINUS, from_letters
from ..quantum.stabilizers import canonical
from ..rationals import approximate, from_text
from ..verification.results import Verdict
from .subject import Audit, Json, Search, Subject, Update


def of_bundle(bundle: Json, name: str, audit: Audit) -> Subject:
    claims, evidence, search = bundle["claims"], bundle["evidence"], None
    if bundle["question"]["command"] == "enforce":
        rounds = tuple(map(_update, claims["rounds"], evidence["repair"]["rounds"]))
        search, claims = Search(rounds, from_text(claims["cost"])), claims["closed_loop"]
    return Subject(
        loads(bundle["model"]["text"], bundle["model"]["syntax"]),
        _question(bundle["question"]),
        _distance(claims.get("leakage")),
        tuple(map(_verdict, claims["observations"])),
        search,
        zx=evidence["zx"],
        bundle_name=name,
        audit=audit,
    )


class _Enclosed(Distance):
    """An irrational of which only the bounds are known, so it cannot be narrowed."""

    def __str__(self) -> str:
        lower, upper = approximate(self.lower), approximate(self.upper)
        return f"≈ {lower}" if lower == upper else f"between {lower} and {upper}"


def _distance(bounds: Json | None) -> Distance | None:
    if bounds is None:
        return None
    lower, upper = from_text(bounds["lower"]), from_text(bounds["upper"])
    return Distance.rational(lower) if lower == upper else _Enclosed(lower, upper, None)


def _question(asked: Json) -> Question:
    return Question(
        epsilon=from_text(asked["epsilon"]),
        observations=asked["observations"] and tuple(map(_pomset, asked["observations"])),
        depth=asked["depth"],
        stop_before=tuple(asked["stop_before"]),
        robust=asked["robust"],
        classical=asked["classical"],
        policy=asked["policy"] and _policy(asked["policy"]),
    )


def _policy(policy: Json) -> Policy:
    return Policy(tuple(policy["disable"]), tuple((name, from_text(value)) for name, value in policy["masks"].items()))


def _pomset(pomset: Json) -> Pomset:
    return Pomset(tuple(pomset["events"]), tuple(map(tuple, pomset["order"])))


def _update(claim: Json, evidence: Json) -> Update:
    sets = None if claim["hitting_sets"] is None else tuple(map(tuple, claim["hitting_sets"]))
    return Update(_verdict(evidence["claims"]["observations"][0]), sets, _policy(claim["update"]))


def _verdict(claim: Json) -> Verdict:
    leakage, robust = _distance(claim.get("leakage")), _distance(claim.get("robust"))
    secret, public = (claim[side] and _side(claim[side]) for side in ("secret", "public"))
    return Verdict(_pomset(claim), claim["opaque"], leakage, robust, secret, public)


def _side(side: Json) -> Side:
    return Side(
        Run.parse(side["witness"]), from_text(side.get("weight", "0")), tuple(map(_term, side.get("state", ())))
    )


def _term(term: Json) -> Term:
    rows = term["stabilizers"]
    group = canonical(from_letters(row[1:], range(len(row) - 1)) ^ (MINUS if row[0] == "-" else 0) for row in rows)
    return Term(from_text(term["weight"]), tuple(rows), group, node=0, masks=())
