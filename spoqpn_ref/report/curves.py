"""Leakage against the strength of each tunable mask of a policy."""

from collections.abc import Iterator
from fractions import Fraction

from ..enforcement.plant import Plant
from ..errors import LimitError
from ..limits import MAX_NODES
from ..model.net import Model
from ..model.question import Policy, Question
from ..posterior.masks import Masking
from ..posterior.sides import sum_side
from ..progress import Progress
from ..rationals import display
from ..terminal import phrases
from .markup import Markup, figure, join, note, picture, tag
from .summary import code, left_out

_MASKS = 3
_INTERVALS = 20
_PAIRS = 20  # distinct pairs of posteriors
_LEFT, _TOP, _WIDTH, _HEIGHT = 62, 14, 420, 200


def curves(model: Model, question: Question, progress: Progress) -> Markup | None:
    policy, plant = question.policy or Policy(), Plant(model, question, MAX_NODES, progress)
    tunable = [name for name, _ in policy.masks if plant.masks[name].tunable and not question.classical]
    try:
        return join([_curve(plant, policy, name) for name in tunable[:_MASKS]], left_out(len(tunable) - _MASKS, "mask"))
    except LimitError as error:
        return note(f"Left out: leakage against mask strength, because {error}.")


def sample(plant: Plant, policy: Policy, mask: str) -> tuple[dict[Fraction, float], bool]:
    """The largest leakage at each strength, and whether every observation was looked at."""
    graph, classes = plant.closed_loop(policy.disable)
    unmasked = Masking(plant.model, None)
    pairs = {
        tuple(side and side.state for side in (sum_side(graph, nodes, unmasked) for nodes in ends)): ends
        for ends in classes.values()
        if ends.secret
    }
    worst = sorted(pairs.values(), key=lambda ends: -plant.leakage(graph, ends, policy).upper)[:_PAIRS]
    leakages = {}
    for strength in sorted({dict(policy.masks)[mask], *(Fraction(i, _INTERVALS) for i in range(_INTERVALS + 1))}):
        varied = plant.with_strength(policy, mask, strength)
        leakages[strength] = max((float(plant.leakage(graph, ends, varied)) for ends in worst), default=0)
    return leakages, len(pairs) <= _PAIRS


def _curve(plant: Plant, policy: Policy, mask: str) -> Markup:
    leakages, complete = sample(plant, policy, mask)
    plot = _plot(leakages, plant.question.epsilon, dict(policy.masks)[mask])
    return figure(
        picture("Leakage against mask strength", _LEFT + _WIDTH + 24, _TOP + _HEIGHT + 44, plot),
        "The largest leakage " + ("" if complete else f"of the {_PAIRS} worst pairs of posteriors "),
        "against the strength of the mask ",
        code(mask),
        f", with the rest of the policy in force. The {len(leakages)} points were computed for this picture, and are "
        "not audited.",
    )


def _plot(leakages: dict[Fraction, float], epsilon: Fraction, chosen: Fraction) -> Iterator[Markup]:
    highest = max(*leakages.values(), float(epsilon), 1e-300)
    step = next(step for step in _steps(highest) if 5 * step >= highest)

    def x(strength: Fraction) -> float:
        return _LEFT + _WIDTH * float(strength)

    def y(leakage: float) -> float:
        return _TOP + _HEIGHT * (1 - leakage / (5 * step))

    right, bottom, allowed = _LEFT + _WIDTH, _TOP + _HEIGHT, y(float(epsilon))
    yield tag("rect.allowed", x=_LEFT, y=allowed, width=_WIDTH, height=bottom - allowed)
    for i in range(6):
        yield tag("line.grid", x1=_LEFT, x2=right, y1=y(i * step), y2=y(i * step))
        yield tag("text.tick.end", f"{i * step:.3g}", x=_LEFT - 6, y=y(i * step))
        yield tag("text.tick", f"{i / 5:g}", x=x(Fraction(i, 5)), y=bottom + 12)
    yield tag("text.title", "mask strength", x=_LEFT + _WIDTH / 2, y=bottom + 32)
    yield tag("text.title", "leakage", transform=f"translate(9 {_TOP + _HEIGHT // 2}) rotate(-90)")
    yield tag("line.epsilon", x1=_LEFT, x2=right, y1=allowed, y2=allowed)
    yield tag("text.epsilon.start", f"ε = {display(epsilon)}", x=_LEFT + 6, y=allowed - 9)
    yield tag("polyline.curve", points=" ".join(f"{x(at):.1f},{y(value):.1f}" for at, value in leakages.items()))
    yield tag("line.chosen", x1=x(chosen), x2=x(chosen), y1=_TOP, y2=bottom)
    yield tag("circle.chosen", cx=x(chosen), cy=y(leakages[chosen]), r=4)
    side, offset = ("end", -6) if chosen > Fraction(1, 2) else ("start", 6)
    yield tag(f"text.{side}", f"chosen: {phrases.exact(chosen)}", x=x(chosen) + offset, y=_TOP + 12)


def _steps(highest: float) -> list[float]:
    """Round distances between ticks, ascending, of which one is at least a fifth of `highest`."""
    power = 10.0 ** int(f"{highest:e}".partition("e")[2])
    return [power * factor for factor in (0.2, 0.5, 1, 2, 5)]
