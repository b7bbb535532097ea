"""Reading labels, and checking that a model can spell the labels of an observation."""

from collections.abc import Iterable, Mapping
from functools import lru_cache

from ..errors import InputError
from ..model.labels import SLOT, Case, Label
from ..model.net import Transition
from .conditions import read_condition
from .fields import Field, as_text
from .names import Symbols
from .wording import lookalike, quote, suggest

SILENT = frozenset(("", "tau", "τ"))


def read_label(field: Field, symbols: Symbols) -> Label:
    """Reads a template or a list of cases. An absent label is silent."""
    if isinstance(field.value, list | Mapping):
        label = Label(tuple(_read_case(item, symbols) for item in field.items()))
    else:
        label = _only(field.read(_as_template, "", symbols))
    shown = sorted(name for name in label.reads if name in symbols.counters) if symbols.counters else ()
    return Label(label.cases, tuple(symbols.counters[name] for name in shown)) if shown else label


@lru_cache(maxsize=256)
def _only(template: str) -> Label:
    """The label that always emits this template. Equal ones are shared, with all that they work out."""
    return Label((Case(True, template),) if template else ())


def _read_case(field: Field, symbols: Symbols) -> Case:
    table = field.table('{ if = "m", emit = "ok" }', required=("emit",), optional=("if",))
    return Case(read_condition(table["if"], symbols), table["emit"].read(_as_template, "", symbols))


def _as_template(value: object, symbols: Symbols) -> str:
    """The text that a case emits; empty if it is silent."""
    template = as_text(value, "a label")
    if not is_label(SLOT.sub("0", template)):
        raise InputError(
            f"{quote(template)} is not a label: use letters, digits, _, . and {{bit}}{lookalike(template)}"
        )
    for name in SLOT.findall(template):
        if symbols.variable(name) in symbols.counters and symbols.counters[name].low < 0:
            raise InputError(f"a label has no minus sign, so it cannot show {quote(name)}, which can be negative")
    return "" if template in SILENT else template


def is_label(text: str) -> bool:
    """Whether the text has only letters, digits, `_` and `.`."""
    return ("_" + text.replace(".", "_")).isidentifier()


class Alphabet:
    """The labels that a model's transitions can spell."""

    def __init__(self, transitions: Iterable[Transition]) -> None:
        self._transitions = {transition.name: transition.label for transition in transitions}
        self._templates = {case.template for label in self._transitions.values() for case in label.cases} - {""}
        counters = {counter for label in self._transitions.values() for counter in label.counters}
        with_slots = (Case(True, template) for template in self._templates if "{" in template)
        self._with_slots = Label(tuple(with_slots), tuple(counters))

    def require(self, label: str) -> None:
        """Refuses a label that no transition can spell."""
        if label in SILENT:
            raise InputError(f"{quote(label)} is silent, so it is never observed; leave it out")
        if label not in self._templates and not self._with_slots.may_emit(label):
            raise InputError(f"no transition has the label {quote(label)}{self._hint(label)}")

    def _hint(self, label: str) -> str:
        """The end of a refusal: a similar label or, for a transition's name, what that transition shows."""
        if label not in self._transitions:
            return suggest(label, {SLOT.sub(bit, template) for template in self._templates for bit in "01"}, "labels")
        emitted = [case.template for case in self._transitions[label].cases if case.template]
        return f"; the transition of that name is {f'labelled {quote(emitted[0])}' if emitted else 'silent'}"
