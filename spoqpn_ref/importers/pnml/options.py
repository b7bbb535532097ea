"""The options, in which a node goes by its name in the model, its name in the file or its id."""

import re
from collections import defaultdict
from collections.abc import Sequence

from ...errors import InputError
from ...language.conditions import as_condition
from ...language.names import RESERVED, Symbols
from ...language.wording import quote, suggest
from ..draft import Draft
from ..names import tidy
from .reader import Place, Transition

_TOKEN = re.compile(r"""\s*(?:"([^"]*)"|'([^']*)'|(\w+|\S))""")


class Directory:
    """The model's names for the nodes of one kind."""

    def __init__(self, kind: str, nodes: Sequence[Place | Transition], names: Sequence[str]) -> None:
        self._kind = kind
        by_text: dict[str, list[str]] = defaultdict(list)
        by_label: dict[str, list[str]] = defaultdict(list)
        by_id: dict[str, list[str]] = defaultdict(list)
        for node, name in zip(nodes, names, strict=True):
            by_id[tidy(node.id)].append(name)
            by_text[node.name].append(name)
            if isinstance(node, Transition):
                by_label[node.label].append(name)
        self._names = by_id | by_label | {name: [name] for name in names} | by_text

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


def translate_secret(condition: str, places: Directory, transitions: Directory, always_marked: Sequence[str]) -> str:
    """The condition in the model's names."""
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
    transitions = frozenset(transition.name for transition in draft.transitions)
    try:
        as_condition(
            draft.secret,
            Symbols({"place": frozenset(draft.places), "bit": frozenset(), "transition": transitions}),
            on_net=True,
        )
    except InputError as error:
        raise InputError(f"--secret: {error}") from error


def _any_of(original: str, names: list[str], call: str) -> str:
    """The text for a name that several nodes may share, inside the call of `marking` or `fired`, if any."""
    if len(names) == 1 or call == "fired":
        return ", ".join(names)
    if call == "marking":
        raise InputError(f"--secret: several places are called {quote(original)}; marking() needs {' or '.join(names)}")
    return f"({' or '.join(names)})"
