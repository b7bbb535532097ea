"""Leakage against the strength of each tunable mask of a policy."""

from dataclasses import replace
from fractions import Fraction
from heapq import nlargest

from ..enforcement.plant import Plant
from ..errors import LimitError
from ..limits import MAX_NODES
from ..model.question import Policy
from ..progress import Progress
from ..terminal import phrases
from ..verification.results import Findings
from .markup import Markup, code, figure, join, left_out, note
from .plot import Curve, Mark, plot

_MASKS = 3
_INTERVALS = 20
_CONCERNS = 20


def curves(findings: Findings, progress: Progress) -> Markup | None:
    """A plot for each tunable mask of the policy.

    Of every depth, only the observations that were found can be drawn.
    """
    question, endless = replace(findings.question, engine=findings.engine), findings.question.depth == "all"
    if endless:
        question = replace(question, depth=None, observations=tuple(each.observation for each in findings.observations))
    if question.observations == ():
        return None
    policy, plant = question.policy or Policy(), Plant(findings.model, question, MAX_NODES, progress)
    tunable = [name for name, _ in policy.masks if plant.masks[name].tunable and not question.classical]
    try:
        return join(
            [_curve(plant, policy, name, endless) for name in tunable[:_MASKS]], left_out(len(tunable) - _MASKS, "mask")
        )
    except LimitError as error:
        return note(f"Left out: leakage against mask strength, because {error}.")


def sample(plant: Plant, policy: Policy, mask: str) -> tuple[dict[Fraction, float], bool]:
    """The largest leakage at each strength, and whether every observation was looked at."""
    graph, concerns = plant.concerns(policy.disable)
    ends = policy, plant.with_strength(policy, mask, Fraction(0))
    worst = nlargest(_CONCERNS, concerns, lambda each: [plant.leakage(graph, each, end).upper for end in ends])
    leakages = {}
    for strength in sorted({dict(policy.masks)[mask], *(Fraction(i, _INTERVALS) for i in range(_INTERVALS + 1))}):
        varied = plant.with_strength(policy, mask, strength)
        leakages[strength] = max((float(plant.leakage(graph, each, varied)) for each in worst), default=0)
    return leakages, len(concerns) <= _CONCERNS


def _curve(plant: Plant, policy: Policy, mask: str, endless: bool) -> Markup:
    """The plot for one mask."""
    leakages, complete = sample(plant, policy, mask)
    chosen = dict(policy.masks)[mask]
    curve = Curve("", [(float(strength), leakage) for strength, leakage in leakages.items()])
    mark = Mark(f"chosen: {phrases.exact(chosen)}", (float(chosen), leakages[chosen]))
    measure = "overall leakage" if plant.question.overall else "leakage"
    among = "" if complete else f" of the {_CONCERNS} worst observations"
    among = " of the observations listed below" if endless else among
    return figure(
        plot("mask strength", measure, [curve], plant.question.epsilon, mark),
        f"The {measure if plant.question.overall else 'largest leakage'}{among} against the strength of the mask ",
        code(mask),
        f", with the rest of the policy in force. The {len(leakages)} points were computed for this picture, and are "
        "not audited.",
    )
