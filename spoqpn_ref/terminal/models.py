"""A model in a few lines."""

from collections.abc import Iterable

from ..language.wording import count
from ..model.net import Model
from ..rationals import display
from . import phrases, tables
from .console import Style, one_line

_WIDTH = 100


def describe(model: Model, style: Style) -> str:
    """The summary that `check` prints."""
    transitions, architecture, question = model.transitions, model.architecture, model.question
    silent = sum(transition.label.always_silent for transition in transitions)
    labels = dict.fromkeys(case.template for t in transitions for case in t.label.cases if case.template)
    measure = f"{'overall, ' * question.overall}epsilon {display(question.epsilon)}"
    rows = {
        "constants": phrases.constants(model),
        "net": f"{count(len(model.places), 'place')} ({len(model.marked):,} marked), "
        f"{count(len(transitions), 'transition')} ({silent:,} silent)",
        "registers": f"{count(len(model.qubits), 'qubit')}, {count(len(model.bits), 'bit')}",
        "counters": ", ".join(f"{name} in {low}..{high}" for name, low, high in model.counters),
        "labels": _listed(labels),
        "attacker": _listed(model.attacker),
        "secret": model.secret_text or "(none, so there is no verdict: ask for a probability or identify)",
        "asked": f"{phrases.scope(question)}; {'classical' if question.classical else measure}",
        "figures": ", ".join(each.name for each in question.probabilities),
        "identify": ", ".join(question.identify),
    }
    if architecture.controllable or architecture.masks:
        requirements = len(architecture.must_observe) + len(architecture.must_reach)
        rows["enforce"] = (
            f"{count(len(architecture.controllable), 'controllable transition')}, "
            f"{count(len(architecture.masks), 'mask')}, {count(requirements, 'requirement')}"
        )
    facts = [(title, phrases.clip(text, _WIDTH)) for title, text in rows.items()]
    lines = tables.facts([*facts, *(("warning", text) for text in model.warnings)])
    return "\n".join([f"{one_line(model.name)}: {style.paint('valid', 'good')}", *lines, ""])


def _listed(names: Iterable[str]) -> str:
    return ", ".join(names) or "(none)"
