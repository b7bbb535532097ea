"""Every field of a result, against a checked graph."""

from collections.abc import Callable
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from ..errors import require
from ..input.bundle import BOOLEAN, BOUND, NULL, POMSET, Json, Unread, nullable, number, text
from ..input.model import Model
from ..input.pomsets import Catalogue, read_pomset
from ..input.question import Question
from ..meaning.history import Observation
from ..numbers import Real
from .engine import Difference, Engine, Posterior
from .graph import End
from .leakage import check_robust
from .overall import SIDES, Sides, check_overall, check_probabilities
from .spectrum import SPECTRUM


class Result(NamedTuple):
    """Claims that have been read and checked."""

    claims: Json
    engine: Engine
    unsettled: bool = False  # whether a trap was found beyond the engine's graph, as it can be at every depth


def result_shape(engine: type[Engine], question: Question, *, has_secret: bool = True) -> Json:
    """The shape of the claims for a question."""
    side = nullable({**({} if question.classical else engine.SIDE), "witness": text})
    row = {**POMSET, "opaque": BOOLEAN, "secret": side, "public": side}
    if question.classical:
        return {"opaque": BOOLEAN, "observations": [row]}
    figures = {"probabilities": dict.fromkeys(question.probabilities, BOUND)} if question.probabilities else {}
    figures |= {"identify": {"guess": BOUND, "prior": BOUND}} if question.identify else {}
    if not has_secret:
        return figures | {"observations": [{**POMSET, "secret": side, "public": side}]}
    row |= dict.fromkeys(["leakage", "robust"] if question.robust else ["leakage"], BOUND)
    shape = {"opaque": BOOLEAN, "structurally_opaque": BOOLEAN, "epsilon": number, "leakage": BOUND}
    shape |= {"overall": dict.fromkeys(("leakage", "guess", "prior"), BOUND)} if question.overall else {}
    return shape | figures | {"observations": [row]}


def decided(bound: Json, epsilon: Fraction, where: str) -> bool:
    """Whether a checked leakage is at most epsilon."""
    require(not bound["lower"] < epsilon < bound["upper"], "verdict", where, "the bounds do not decide the verdict")
    return bool(bound["upper"] <= epsilon)


def check_numbers(
    engine: Engine, row: Json, proof: Json, ends: dict[str, list[End]], weights: dict[str, Real], where: str
) -> Sides:
    """Checks the posteriors, the leakage and the verdict of an observation that has the right sides."""
    question = engine.graph.net.question

    def posterior(side: str) -> Posterior:
        if question.classical or not row[side]:
            return {}
        at = f"{where}.{side}"
        require(row[side]["weight"] == weights[side], "sides", at, "the weight is not the sum over the graph")
        return engine.check_side(row[side], ends[side], at)

    secret, public = map(posterior, SIDES)
    if "leakage" not in row:
        require(
            proof == {"alpha": None, "spectrum": None},
            "leakage",
            where,
            "a classical question, or one without a secret, has no leakage",
        )
        opaque = bool(row["public"] or not row["secret"])
    else:
        difference = Difference(secret, Fraction(bool(secret)), public, Fraction(bool(public)), proof["spectrum"])
        engine.check_bound(row["leakage"], Fraction(0), [difference], "leakage", where)
        proportional = secret and public and row["leakage"]["upper"] == 0
        alpha = weights["secret"] / weights["public"] if proportional else None
        require(proof["alpha"] == alpha, "leakage", where, "alpha is not the ratio of two proportional sides")
        if question.robust:
            check_robust(row["robust"], secret, public, where)
        opaque = decided(row["leakage"], question.epsilon, where)
    require(row.get("opaque", opaque) == opaque, "verdict", where, "its verdict does not follow")
    return Sides(secret, weights["secret"], public, weights["public"])


def ends_by_row(engine: Engine, rows: tuple[Json, ...]) -> tuple[list[list[End]], Callable[[Observation], int | None]]:
    """Checks that the claimed observations are those asked about. Returns the ends of each, and a way to find one."""
    net = engine.graph.net
    claimed = Catalogue(read_pomset(row, "observations", f"observations[{i}]") for i, row in enumerate(rows))
    require(claimed.distinct(), "observations", "observations", "two of them are isomorphic")
    if listed := net.question.listed:
        same = claimed.covers(listed) and listed.covers(claimed)
        require(same, "observations", "observations", "they are not the question's")
    position = cache(lambda observation: claimed.find(net.history.pomset(observation)))
    ends: list[list[End]] = [[] for _ in rows]
    for end in engine.graph.ends:
        if (i := position(end.observation)) is not None:
            ends[i].append(end)
        else:
            require(engine.weight([end]) == 0, "observations", f"node {end.number}", "its observation is not claimed")
    return ends, position


def check_rows(engine: Engine, rows: tuple[Json, ...], proofs: tuple[Json, ...]) -> list[Sides]:
    """Checks each claimed observation: which sides it has, their witnesses, and its numbers."""
    net, (all_ends, position) = engine.graph.net, ends_by_row(engine, rows)
    require(len(proofs) == len(rows), "observations", "evidence", "it needs an entry for each")
    checked = []
    for i, (row, proof) in enumerate(zip(rows, proofs, strict=True)):
        ends = {side: [end for end in all_ends[i] if end.side == side] for side in SIDES}
        where, weights = f"observations[{i}]", {side: engine.weight(ends[side]) for side in SIDES}
        possible = any(weight != 0 for weight in weights.values())
        require(possible or net.question.listed, "observations", where, "it cannot happen")
        for side in SIDES:
            at = f"{where}.{side}"
            require(bool(row[side]) == (weights[side] != 0), "sides", at, "null must mean that no node is on this side")
            if row[side]:
                last = engine.replayer.replay(row[side]["witness"], at)
                require(position(last.observation) == i, "witness", at, "it has another observation")
                require(net.side(last.values) == side, "witness", at, "it is on the other side")
        checked.append(check_numbers(engine, row, proof, ends, weights, where))
    return checked


def check_summary(engine: Engine, claims: Json) -> None:
    """Checks that the verdicts and the largest leakage follow from the observations."""
    question, rows = engine.graph.net.question, claims["observations"]
    if question.overall:
        opaque = decided(claims["overall"]["leakage"], question.epsilon, "overall")
    else:
        opaque = all(row["opaque"] for row in rows)
    require(claims["opaque"] == opaque, "verdict", "opaque", "it does not follow from the observations")
    if question.classical:
        return
    require(claims["epsilon"] == question.epsilon, "verdict", "epsilon", "it is not the question's")
    structural = all(row["public"] or not row["secret"] for row in rows)
    require(claims["structurally_opaque"] == structural, "verdict", "structurally_opaque", "it does not follow")
    bounds = [row["leakage"] for row in rows]
    top = {end: max((bound[end] for bound in bounds), default=Fraction(0)) for end in ("lower", "upper")}
    require(claims["leakage"] == top, "leakage", "leakage", "it is not the largest of the observations'")
    known = top["lower"] == top["upper"] or any(top["lower"] == b["lower"] < b["upper"] for b in bounds)
    open_ = engine.decides_rationality and not known
    require(not open_, "leakage", "leakage", "the bounds leave open whether the largest leakage is rational")


def check_evidence(kind: type[Engine], model: Model, question: Question, claims: Json, evidence: Unread) -> Engine:
    """Checks the graph and all the claims but the summary and `identify`, and returns the engine."""
    spectrum = nullable(SPECTRUM[model.version])
    unread, evidence = evidence.split("observations")
    proofs = unread.read([{"alpha": nullable(kind.NUMBER), "spectrum": spectrum}])
    spectra = None
    if model.version > 1:
        unread, evidence = evidence.split("overall")
        spectra = unread.read({"leakage": [spectrum], "guess": [spectrum]} if question.overall else NULL)
    if model.version > 2:
        unread, evidence = evidence.split("identify")
        unread.read(Unread if question.identify else NULL)  # its extension reads it
    engine = kind(model, question, evidence)
    rows = check_rows(engine, claims["observations"], proofs)
    if spectra:
        check_overall(engine, rows, claims["overall"], spectra)
    check_probabilities(engine, claims.get("probabilities", {}))
    return engine


def check_result(kind: type[Engine], model: Model, question: Question, unread: Unread, evidence: Unread) -> Result:
    """Reads and checks the claims for a question with finitely many observations."""
    claims = unread.read(result_shape(kind, question, has_secret=model.has_secret))
    engine = check_evidence(kind, model, question, claims, evidence)
    if model.has_secret:
        check_summary(engine, claims)
    return Result(claims, engine)
