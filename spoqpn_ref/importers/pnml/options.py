"""`--marked`, `--silent` and `--secret`, in which a node goes by its id, or its name in the file or the model."""

import re
from collections import defaultdict
from collections.abc import Sequence
from fnmatch import fnmatchcase
from operator import attrgetter

from ...errors import InputError
from ...language.conditions import as_condition
from ...language.names import RESERVED, Symbols
from ...language.wording import printable, quote, suggest
from ..draft import Draft
from ..names import some, tidy
from .reader import PnmlNode, PnmlTransition

_TOKEN = re.compile(r"""\s*(?:"([^"]*)"|'([^']*)'|(\w+|\S))""")
_SILENT_BY_CONVENTION = re.compile(
    r"""invisible | silent | (?<![a-z])(tau(split|join)?|τ)(?![a-z])
    | ^(skip|loop|init_loop|hid|inv)_?\d+$                      # process discovery
    | ^(sfl_|sid-|(sequence)?flow_|[a-z]*gateway_)              # converters from BPMN
    | [0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}                 # a UUID
    """,
    re.IGNORECASE | re.VERBOSE,
)


class Directory:
    """The model's names for the nodes of one kind, by each text that may stand for them."""

    def __init__(self, kind: str, nodes: Sequence[PnmlNode]) -> None:
        self._kind = kind
        self._names: dict[str, list[str]] = {}
        for text_of in map(attrgetter, ("id", "label", "identifier", "name")):  # where they clash, the later wins
            names = defaultdict(list)
            for node in nodes:
                names[tidy(text_of(node))].append(node.identifier)
            self._names |= names

    def __contains__(self, text: str) -> bool:
        return tidy(text) in self._names

    def find(self, text: str, option: str) -> list[str]:
        """The model's names of the nodes that go by this text. `option` is blamed if there are none."""
        if text not in self:
            hint = suggest(text, self._names, f"{self._kind}s' names and ids")
            raise InputError(f"{option}: the net has no {self._kind} {quote(text)}{hint}")
        return self._names[tidy(text)]

    def longest_at(self, text: str, start: int) -> str:
        """The longest name that stands at `start` and does not end within a word."""
        found = (name for name in self._names if name not in RESERVED and text.startswith(name, start))
        whole = (name for name in found if not re.fullmatch(r"\w\w", text[start + len(name) - 1 :][:2]))
        return max(whole, key=len, default="")


def translate_marked(values: Sequence[str], places: Directory) -> list[str]:
    """The places' names in the model. A value that is no name may be a list of them."""
    marked: list[str] = []
    for text in (part for value in values for part in ([value] if value in places else value.split(","))):
        names = places.find(text, "--marked")
        if len(names) > 1:
            raise InputError(f"--marked: several places are called {quote(text)}; name {' or '.join(names)}")
        marked += names
    return list(dict.fromkeys(marked))


def hidden_by(text: str, transitions: Sequence[PnmlTransition], directory: Directory) -> list[str]:
    """The model's names of the transitions that one `--silent` means: a name, a pattern, or "" for the unnamed."""
    pattern = tidy(text).casefold()

    def fits(*spellings: str) -> bool:
        return any(fnmatchcase(spelling.casefold(), pattern) for spelling in spellings)

    matches = []
    if not pattern:
        matches = [each for each in transitions if each.unnamed]
    elif text not in directory and re.search(r"[*?\[]", pattern):
        # Ids come last, or `t*` would hide every transition of a net that numbers them t1, t2 and so on.
        matches = [each for each in transitions if fits(each.label, each.name, each.identifier)]
        matches = matches or [each for each in transitions if fits(each.id)]
    return [each.identifier for each in matches] or directory.find(text, "--silent")


def suspicions(visible: Sequence[PnmlTransition]) -> list[str]:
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


def translate_secret(condition: str, places: Directory, transitions: Directory, always_marked: Sequence[str]) -> str:
    """The condition in the model's names. Each `marking()` also gets the places that are `always_marked`."""
    text = tidy(condition)
    words: list[str] = []
    call = ""  # `marking` or `fired`, up to its closing parenthesis
    position = 0
    while token := _TOKEN.match(text, position):
        directory = transitions if call == "fired" else places
        start = token.end() - len(token[0].lstrip())
        name = directory.longest_at(text, start)
        position = start + len(name) if name else token.end()
        word = "" if name else token[3]
        if word in RESERVED or re.fullmatch(r"\W", word or ""):
            if word == ")" and call == "marking":
                words += [part for helper in always_marked for part in (",", helper)][words[-1] == "(" :]
            call = word if word in ("marking", "fired") else "" if word == ")" else call
            words.append(word)
        else:
            name = name or word or token[1] or token[2] or ""
            words.append(_any_of(name, directory.find(name, "--secret"), call))
    spaced = " ".join(words).replace("( ", "(").replace(" )", ")").replace(" ,", ",")
    return re.sub(r"\b(marking|fired) \(", r"\1(", spaced)


def check_secret(draft: Draft) -> None:
    """Refuses a secret that the language cannot read. It blames the option, as the user has seen no model yet."""
    symbols = Symbols({"place": draft.places, "bit": (), "transition": [each.name for each in draft.transitions]})
    try:
        as_condition(draft.secret, symbols, on_net=True)
    except InputError as error:
        raise InputError(f"--secret: {error}") from error


def _any_of(original: str, names: list[str], call: str) -> str:
    """The text for a name that several nodes may share, inside the call of `marking` or `fired`, if any."""
    if len(names) == 1 or call == "fired":
        return ", ".join(names)
    if call == "marking":
        raise InputError(f"--secret: several places are called {quote(original)}; marking() needs {' or '.join(names)}")
    return f"({' or '.join(names)})"
