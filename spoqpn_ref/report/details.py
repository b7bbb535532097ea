"""One observation in full."""

from ..posterior.sides import Side
from ..quantum.pauli import to_text
from ..terminal import headlines, phrases
from ..verification.results import Findings, Verdict
from .hasse import hasse
from .heatmaps import heatmaps
from .helstrom import Observable, Syndrome, best_measurement
from .markup import Content, Markup, code, join, left_out, note, observation, tag
from .sides import sides

_PRODUCTS = 10


def details(findings: Findings, verdict: Verdict, context: str, anchor: str) -> Markup:
    """The article about one observation: its order, its runs, its posteriors and the best measurement."""
    model = findings.model
    leakage = f"leakage {verdict.leakage}" if verdict.leakage else "ok" if verdict.opaque else "leaks"
    judged = tag("span.good" if verdict.opaque else "span.bad", leakage)
    status = tag("span.note", f"odds {phrases.odds(verdict)}, {leakage} given it") if findings.overall else judged
    title = tag("h3", context, observation(verdict.observation), " ", status if model.has_secret else None)
    quantum = bool(verdict.leakage and model.attacker)
    return tag(
        "article",
        title,
        hasse(verdict.observation, findings.question.observer),
        sides(model, verdict),
        heatmaps(verdict, model.attacker) if quantum else None,
        _conclusion(findings, verdict) if model.has_secret else None,
        id=anchor,
    )


def _conclusion(findings: Findings, verdict: Verdict) -> Content:
    """What the attacker can make of this observation."""
    secret, public, leakage = verdict.secret, verdict.public, verdict.leakage
    if not secret:
        return tag("p", "Only public runs show this, so there is no secret to leak.")
    if not public:
        return tag("p", "Only secret runs show this, so the attacker needs no measurement.")
    if not leakage:
        return tag("p", "A public run shows this too, so the attacker cannot be sure of the secret.")
    if verdict.alpha is not None:
        ratio = f"Ω(secret) = α Ω(public) with α = {phrases.number(verdict.alpha)}"
        return tag("p", f"No measurement adds to what the log says: {ratio}, which are the odds of the secret.")
    return tag(
        "div.measurement",
        tag("h4", "The best measurement"),
        _measurement(secret, public, findings.model.attacker),
        tag("p", f"At even odds, it is {headlines.right(findings, phrases.success(leakage))}."),
    )


def _measurement(secret: Side, public: Side, attacker: tuple[str, ...]) -> Markup:
    """Describes the measurement that tells the two sides apart best."""
    qubits = len(attacker)
    target = code(attacker[0]) if qubits == 1 else "the attacker's registers"
    match best_measurement(secret, public):
        case Observable([(_, product)]):
            text = to_text(product, qubits)
            rule = "+1, and public on −1" if text[0] == "+" else "−1, and public on +1"
            return tag("p", "Measure ", code(text[1:]), " on ", target, f". Guess secret on {rule}.")
        case Observable(terms):
            texts = [(size, to_text(product, qubits)) for size, product in terms[:_PRODUCTS]]
            return join(
                tag("p", "Measure this observable on ", target, ". Guess secret on +1, and public otherwise."),
                tag("p.sum", ((code(f"{text[0]}{size:.4g} {text[1:]}"), " ") for size, text in texts)),
                left_out(len(terms) - _PRODUCTS, "term"),
            )
        case Syndrome(generators):
            return join(
                tag("p", "Measure all of these commuting products. Guess the side that makes the outcomes likelier."),
                tag("p.sum", ((code(to_text(row, qubits)[1:]), " ") for row in generators[:_PRODUCTS])),
                left_out(len(generators) - _PRODUCTS, "product"),
            )
    return note("Left out: the posteriors differ in too many ways that do not commute to write it down.")
