"""What a verdict says and what it does not, in the same words for the terminal and the page."""

from collections.abc import Iterator

from ..errors import a_few
from ..language.wording import count
from ..leakage.distance import Distance
from ..verification.results import Findings
from . import caveats, phrases

Fact = tuple[str, str | None]

_WIDTH = 100
_FIGURES = 3
_METHODS = {
    "sets": "each set of runs that look alike has a public one, if it has a secret one",
    "pairs": "secret and public runs that look alike leave the attacker close states",
    "repetition": "the weighted sets of runs that look alike repeat",
    "span": "nothing leaks on a closed span of weighted sets of runs",
    "squares": "nothing leaks on a closed span of the tensor squares of weighted sets of runs",
    "trivial": "no leakage is above 1",
}


def nothing_judged(findings: Findings) -> bool:
    """Whether no run that counts shows an observation asked about."""
    return not any(each.secret or each.public for each in findings.observations)


def figures(findings: Findings) -> str:
    """The first few figures, which stand in place of a verdict where there is no secret."""
    named = {"best guess": findings.identify.guess} if findings.identify else {}
    named |= {f"P({name})": share for name, share in findings.probabilities.items()}
    texts = [f"{name} {'= ' * bool(figure.closed_form)}{figure}" for name, figure in named.items()]
    return ", ".join(texts[:_FIGURES]) + ", …" * (len(texts) > _FIGURES)


def verdict(findings: Findings) -> str:
    """The verdict in words, such as "not opaque"."""
    if nothing_judged(findings):
        return "nothing judged"
    return "not " * (not findings.opaque) + "classically " * findings.question.classical + "opaque"


def reach(findings: Findings) -> str:
    """How far the verdict reaches, to follow it. One violation is enough, so only a pass holds at every depth."""
    depth = findings.question.depth
    if depth == "all":
        return " at every depth" if findings.opaque else ""
    return "" if depth is None else f" up to depth {depth:,}"


def deciding(findings: Findings) -> Distance | None:
    """The leakage that is held against epsilon."""
    return findings.overall.leakage if findings.overall else findings.leakage


def measure(findings: Findings) -> str:
    """The name of the leakage that is held against epsilon."""
    return "overall leakage" if findings.overall else "leakage"


def comparison(findings: Findings, epsilon: str) -> str | None:
    """The leakage against epsilon, such as "leakage 1/2 > epsilon 0". `epsilon` is how its value is introduced."""
    if not findings.leakage or nothing_judged(findings):
        return None
    sign = " ≤" if findings.opaque else " >"
    if findings.method and findings.leakage.lower < findings.leakage.upper:  # these bounds may be far apart
        sign = ", within" if findings.opaque else ", above"
    return f"{measure(findings)} {deciding(findings)}{sign} {epsilon} {phrases.number(findings.question.epsilon)}"


def logs(findings: Findings) -> str:
    """What the observations alone prove. One that makes the secret all but certain does not prove it."""
    question, verdicts = findings.question, findings.observations
    kind = "" if question.classical else "finished " if question.only_finished else "settled "
    if nothing_judged(findings):
        return f"no {kind}run shows an observation asked about"
    if question.depth != "all" and not any(each.secret for each in verdicts):
        return f"no {kind}run with an observation asked about is secret, so nothing can leak"
    if not any(each.secret for each in verdicts):
        return "no observation shown has a secret side"
    proving = sum(each.secret_only for each in verdicts)
    if proving and question.depth == "all":
        return "some log proves the secret"
    if proving:
        return f"{count(proving, 'log')} {'proves' if proving == 1 else 'prove'} the secret"
    if not findings.structure_decided:
        return "whether some log proves the secret is not decided"
    partial = any(each.name in ("unsettled", "cut", "deeper") for each in (*findings.caveats, *findings.notes))
    return f"no {'listed ' if question.observations else 'judged ' * partial}log proves the secret"


def method(findings: Findings) -> str | None:
    """What decided a question about every depth."""
    if not findings.method:
        return None
    if findings.opaque:
        return f"{findings.method}: {_METHODS[findings.method]}"
    events = min(len(each.observation.events) for each in findings.observations if not each.opaque)
    return f"a violation, with {count(events, 'event')}"


def asked(findings: Findings) -> Iterator[Fact]:
    """Yields the facts about the question, each with its title."""
    question = findings.question
    yield "constants", phrases.constants(findings.model)
    yield "asked", phrases.scope(question)
    yield "engine", None if question.classical or findings.method else findings.engine  # these leave no choice
    yield "method", method(findings)
    yield "policy", phrases.policy(question.policy) if question.policy else None


def found(findings: Findings) -> Iterator[Fact]:
    """Yields the facts about the answer, each with its title."""
    yield "logs", logs(findings) if findings.model.has_secret else None
    yield "guess", guess(findings)
    yield "identify", identified(findings)
    yield from probabilities(findings)


def share_word(findings: Findings) -> str:
    """What a figure of these findings may be called."""
    return caveats.share_word((*findings.caveats, *findings.notes))


def right(findings: Findings, figure: object) -> str:
    """Says how often a guess is right, as a probability only if it is one."""
    return (
        f"right with probability {figure}" if share_word(findings) == "chance" else f"right on {figure} of the weight"
    )


def guess(findings: Findings) -> str | None:
    """How well the attacker can name the side."""
    overall = findings.overall
    return _against_prior(findings, overall.guess, overall.prior) if overall else None


def identified(findings: Findings) -> str | None:
    """How well the attacker can name the value that `identify` asks about."""
    if not (figure := findings.identify):
        return None
    names, guessed = a_few(findings.question.identify), _against_prior(findings, figure.guess, figure.prior)
    bits = f"{round(figure.bits, 5):.4g}"  # the guess may be known only to 1e-6
    return f"{names}: {guessed}; min-entropy leakage {bits} bit{'s' * (bits != '1')}"


def _against_prior(findings: Findings, best: Distance, prior: Distance) -> str:
    """Says how often the attacker's best guess is right, beside a blind one."""
    blind = "knowing only that the log is a listed one" if findings.question.observations else "with nothing seen"
    return f"{right(findings, best)}, against {prior} {blind}"


def probabilities(findings: Findings) -> Iterator[Fact]:
    """Yields a fact for each probability that was asked."""
    noun = "the chance of" if share_word(findings) == "chance" else "the share of the weight with"
    for each in findings.question.probabilities:
        event = each.of_text + ("" if each.given is True else f", given {each.given_text}")
        yield f"P({each.name})", f"{findings.probabilities[each.name]}, {noun} {phrases.clip(event, _WIDTH)}"
