"""A result for every depth: its few observations as if they were listed, and its summary from the invariant."""

from fractions import Fraction

from ..core.errors import require
from ..core.input.bundle import BOOLEAN, BOUND, Json, Unread, index, nullable, number, one_of, text
from ..core.input.model import Model
from ..core.input.pomsets import Catalogue, read_pomset
from ..core.input.question import Question
from ..core.meaning.net import Net
from ..core.proof.claims import Result, check_evidence, result_shape
from ..core.proof.graph import TARGETS
from ..core.proof.spectrum import SPECTRUM
from ..core.proof.states import States
from ..core.proof.traps import looping, stuck
from .bounds import Bounds
from .members import Members
from .nodes import Nodes
from .sets import Sets

MEASURED = {"leakage": BOUND, "spectrum": nullable(SPECTRUM[2])}
PARTS = {
    "start": {"forget": [text], "to": TARGETS},
    "nodes": [[[text, [text], TARGETS]]],
    "visits": [number],
    "bypasses": [[text]],
    "members": [[index, [[index, index]]]],
    "sets": [[[index], [index]]],
    "pairs": [{"secret": index, "public": index, **MEASURED}],
    "vectors": [{"set": index, "weights": [number], **MEASURED}],
}
BY_VECTORS = ("repetition", "span", "squares")
INVARIANT = {"method": one_of("trivial", "sets", "pairs", *BY_VECTORS)} | {k: nullable(v) for k, v in PARTS.items()}


def check_endless(model: Model, question: Question, unread: Unread, evidence: Unread) -> Result:
    """Checks all the claims of a result for every depth."""
    plain = question.engine == "states" and not (question.finished or question.overall or question.probabilities)
    require(plain, "question", "question.depth", "the rest of the question cannot be asked at every depth")
    structure = {} if question.classical else {"structurally_opaque": nullable(BOOLEAN)}
    claims = unread.read(result_shape(States, question) | structure)
    unread, evidence = evidence.split("endless")
    invariant, rows = unread.read(INVARIANT), claims["observations"]

    shown = Catalogue(read_pomset(row, "observations", f"observations[{i}]") for i, row in enumerate(rows))
    bounded = question._replace(endless=False, listed=shown if rows else None, depth=None if rows else 0)
    engine = check_evidence(States, model, bounded, claims, evidence)
    require(all(row["secret"] or row["public"] for row in rows), "observations", "observations", "one cannot happen")
    check_parts(question, claims, invariant)
    check_summary(question, claims, invariant)
    net = Net(model, question)
    nodes = None if invariant["nodes"] is None else check_invariant(net, invariant)
    # A violation needs no nodes, and then only the net's text can rule out a trap.
    unsettled = not question.classical and bool(stuck(nodes) if nodes else looping(net))
    return Result(claims, engine, unsettled)


def check_parts(question: Question, claims: Json, invariant: Json) -> None:
    """Checks that the invariant has just the parts that the claims need."""
    method, alibis = invariant["method"], claims["opaque" if question.classical else "structurally_opaque"] is True
    fitting = method == "trivial" if not alibis else (method == "sets") == question.classical
    require(fitting, "method", "endless.method", "it does not fit the claims")
    nodes = alibis or claims["opaque"]
    needed = {"start": nodes, "nodes": nodes, "visits": nodes and not question.classical}
    needed |= dict.fromkeys(("bypasses", "members", "sets"), alibis)
    needed |= {"pairs": method == "pairs", "vectors": method in BY_VECTORS}
    for part in PARTS:
        require((invariant[part] is not None) == needed[part], "method", f"endless.{part}", "it is missing or needless")


def check_summary(question: Question, claims: Json, invariant: Json) -> None:
    """Checks the verdicts and the top leakage against the observations shown and the invariant's entries."""
    rows = claims["observations"]
    require(claims["opaque"] == all(row["opaque"] for row in rows), "verdict", "opaque", "it is not the observations'")
    if question.classical:
        return
    require(claims["epsilon"] == question.epsilon, "verdict", "epsilon", "it is not the question's")
    possible = [False] if any(not row["public"] for row in rows) else [True] if claims["opaque"] else [True, None]
    require(claims["structurally_opaque"] in possible, "verdict", "structurally_opaque", "it does not follow")
    measured = [*rows, *(invariant["pairs"] or invariant["vectors"] or ())]
    lower = max((row["leakage"]["lower"] for row in rows), default=Fraction(0))
    upper = max((each["leakage"]["upper"] for each in measured), default=Fraction(0))
    top = {"lower": lower, "upper": Fraction(1) if invariant["method"] == "trivial" else upper}
    require(claims["leakage"] == top, "leakage", "leakage", "it is not what the observations and the invariant give")
    require(not claims["opaque"] or top["upper"] <= question.epsilon, "verdict", "opaque", "some depth may leak more")


def check_invariant(net: Net, invariant: Json) -> Nodes:
    """Checks the parts of the invariant that are there, each on top of the one before. Returns the first."""
    nodes = Nodes(net, invariant)
    if invariant["visits"] is not None:
        nodes.check_visits(invariant["visits"])
    if invariant["sets"] is None:
        return nodes
    bypasses = [net.model.transition_set(names, "members", "bypasses") for names in invariant["bypasses"]]
    sets = Sets(Members(nodes, bypasses, invariant["members"]), invariant["sets"])
    if invariant["pairs"] is not None:
        Bounds(sets).check_pairs(invariant["pairs"])
    if invariant["vectors"] is not None:
        Bounds(sets).check_vectors(invariant["vectors"], invariant["method"])
    return nodes
