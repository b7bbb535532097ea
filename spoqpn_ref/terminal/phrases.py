"""Values in a few words."""

import re
from fractions import Fraction

from ..language.observations import show
from ..language.wording import count
from ..leakage.closed_forms import closed_form
from ..leakage.distance import Distance
from ..model.net import Model
from ..model.pomset import Pomset
from ..model.question import Policy, Question
from ..rationals import approximate, display, short
from ..surds import Real, Surd, approximation
from ..verification.results import Verdict

_ROUND_ODDS = 100  # 999999:1 reads well, and 1001:1000 does not


def clip(text: str, width: int) -> str:
    """Keeps both ends of a text that is too long."""
    return text if len(text) <= width else f"{text[: width * 2 // 3]} … {text[-(width // 3) + 3 :]}"


def number(value: Real) -> str:
    """A number exactly if that is short, and else approximately."""
    if not isinstance(value, Surd):
        return display(value)
    terms = [(factor, radicand) for radicand, factor in value.terms.items()]
    form = closed_form(terms) if all(short(factor) for factor, _ in terms) else None  # spares loading sympy
    return form or f"≈ {approximate(approximation(value))}"


def equals(value: Real) -> str:
    """A number as it follows a name: "= 1/2" or "≈ 0.333333"."""
    text = number(value)
    return text if text.startswith("≈") else f"= {text}"


def observation(pomset: Pomset) -> str:
    return show(pomset) or "(nothing)"


def odds(verdict: Verdict, missing: str = "cannot happen") -> str:
    """The odds of secret against public runs. The classical question has no weights, and says only which exist."""
    secret, public = verdict.secret, verdict.public
    if not (secret and public):
        return "secret only" if secret else "public only" if public else missing
    if not verdict.leakage:
        return "both"
    ratio = secret.weight / public.weight
    if isinstance(ratio, Fraction) and short(ratio) and min(ratio.as_integer_ratio()) < _ROUND_ODDS:
        return f"{ratio.numerator}:{ratio.denominator}"
    near = approximation(ratio)
    larger = re.sub(r"\.?0+(?=e)|\.0+$", "", approximate(max(near, 1 / near)))
    return f"≈ {larger}:1" if near > 1 else f"≈ 1:{larger}"


def shows(question: Question) -> str:
    """The verb between a run that counts and its observation."""
    return "ends with" if question.only_finished else "shows"


def success(leakage: Distance) -> str:
    """The attacker's best chance of telling the two sides apart, at even odds: (1 + L)/2."""
    chance = (1 + leakage.upper) / 2
    return display(chance) if leakage.lower == leakage.upper else f"≈ {approximate(chance)}"


def scope(question: Question) -> str:
    """Which runs a question is about, in words."""
    if question.observations:
        parts = [count(len(question.observations), "listed observation")]
    elif isinstance(question.depth, int):
        parts = [f"all observations of at most {count(question.depth, 'event')}"]
    else:
        parts = ["all observations" + (", however long" if question.depth else "")]
    if question.scheduler:
        parts.append(f"{question.scheduler} scheduler")
    elif question.only_finished:
        parts.append("finished runs only")
    if question.observer == "log":
        parts.append("each seen as a sequence")
    if question.stop_before:
        parts.append(f"stopping before {', '.join(question.stop_before)}")
    return ", ".join(parts)


def constants(model: Model) -> str:
    return ", ".join(f"{name} {equals(value)}" for name, value in model.constants)


def policy(actions: Policy) -> str:
    """A policy's actions in words."""
    parts = [f"disable {', '.join(actions.disable)}"] if actions.disable else []
    parts += [f"mask {name} at strength {exact(value)}" for name, value in actions.masks]
    return "; ".join(parts) or "do nothing"


def exact(value: Fraction) -> str:
    """A strength or a cost as text. Millionths read better as a decimal."""
    whole, millionths = divmod(value * 10**6, 10**6)
    if value.denominator > 1000 and millionths.denominator == 1:
        return f"{whole}.{int(millionths):06}".rstrip("0")
    return display(value)
