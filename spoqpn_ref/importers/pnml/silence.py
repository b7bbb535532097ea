"""Transitions that the user hides, and those that look as if their author meant them to be hidden."""

import re
from collections.abc import Sequence
from fnmatch import fnmatchcase

from ...language.wording import printable
from ..names import some, tidy
from .options import Directory
from .reader import Transition

_SILENT_BY_CONVENTION = re.compile(
    r"""invisible | silent | (?<![a-z])(tau(split|join)?|τ)(?![a-z])
    | ^(skip|loop|init_loop|hid|inv)_?\d+$                      # process discovery
    | ^(sfl_|sid-|(sequence)?flow_|[a-z]*gateway_)              # converters from BPMN
    | [0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}                 # a UUID
    """,
    re.IGNORECASE | re.VERBOSE,
)


def hidden_by(text: str, named: dict[str, Transition], directory: Directory) -> list[str]:
    """The model's names of the transitions that one `--silent` means."""
    pattern = tidy(text).casefold()
    matches = []
    if not pattern:
        matches = [name for name, transition in named.items() if transition.unnamed]
    elif text not in directory and re.search(r"[*?\[]", pattern):
        # Ids come last, or `t*` would hide every transition of a net that numbers them t1, t2 and so on.
        matches = [
            name
            for name, transition in named.items()
            if any(fnmatchcase(spelling.casefold(), pattern) for spelling in (transition.label, transition.name, name))
        ] or [name for name, transition in named.items() if fnmatchcase(transition.id.casefold(), pattern)]
    return matches or directory.find(text, "--silent")


def suspicions(visible: Sequence[Transition]) -> list[str]:
    """Warnings of visible transitions that look silent. They are not hidden, as a wrong guess would hide a leak."""
    warnings = []
    if unnamed := list(dict.fromkeys(transition.label for transition in visible if transition.unnamed)):
        warnings.append(
            f"Transitions without a name are seen by the attacker, as their ids: {printable(some(unnamed))}. "
            'If they are meant to be silent, import with --silent "".'
        )
    labels = dict.fromkeys(transition.label for transition in visible if not transition.unnamed)
    if suspects := list(filter(_SILENT_BY_CONVENTION.search, labels)):
        warnings.append(
            f"The file does not mark these as invisible, so the attacker sees them: {printable(some(suspects))}. "
            'To hide them, import with --silent NAME, or with a pattern such as --silent "tau*".'
        )
    return warnings
