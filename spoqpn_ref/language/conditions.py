"""Reading conditions: connectives over bits, comparisons, places and what has fired."""

import re
from itertools import pairwise
from typing import Literal

from ..errors import InputError
from ..model.conditions import COMPARISONS, Atom, Comparison, Condition, Connective
from .counters import as_expression
from .descent import Descent
from .documents import MAX_NESTING
from .fields import Field, as_text
from .names import RESERVED, Symbols
from .wording import lookalike, quote

_TOKEN = re.compile(r"[(),]|[!~&|^=<>]+|[^\s(),!~&|^=<>]+")
_LOOSEST_FIRST: tuple[Literal["or", "xor", "and"], ...] = ("or", "xor", "and")
_INSTEAD = {
    **dict.fromkeys(("!", "~", "¬"), "write `not`"),
    **dict.fromkeys(("&", "&&", "∧"), "write `and`"),
    **dict.fromkeys(("|", "||", "∨"), "write `or`"),
    **dict.fromkeys(("^", "⊕"), "write `xor`"),
    "=": "write `b` for b = 1, `not b` for b = 0, and `not (a xor b)` for a = b; numbers are compared with `==`",
    **dict.fromkeys(("=<", "≤"), "write `<=`"),
    **dict.fromkeys(("=>", "≥"), "write `>=`"),
    **dict.fromkeys(("<>", "≠"), "write `!=`"),
    "0": "write `false`",
    "1": "write `true`",
}


def read_condition(field: Field, symbols: Symbols, *, on_net: bool = False) -> Condition:
    """Reads a field as a condition. An absent condition holds."""
    return field.read(as_condition, True, symbols, on_net)


def as_condition(value: object, symbols: Symbols, on_net: bool = False) -> Condition:
    """Parses a condition.

    With `on_net`, as in `secret` and `must_reach`, it may also ask about the marking and what has fired.
    """
    if isinstance(value, bool):
        return value
    text = as_text(value, "a condition")
    if text in symbols.names["bit"]:
        return Atom("bit", (text,))
    return _ConditionParser(text, symbols, on_net).condition()


def condition_text(field: Field) -> str:
    """A condition as it was written. An absent one is `true`."""
    value = field.value if field else True
    return str(value).lower() if isinstance(value, bool) else str(value)


class _ConditionParser(Descent):
    """Reads the connectives and atoms of a condition, and hands the sides of a comparison to `as_expression`."""

    def __init__(self, text: str, symbols: Symbols, on_net: bool) -> None:
        self._text = text.strip()
        self._symbols = symbols
        self._on_net = on_net
        super().__init__(_TOKEN.findall(text))
        self._compares = not COMPARISONS.keys().isdisjoint(self._rest)

    def condition(self) -> Condition:
        """Reads the whole text."""
        condition = self._joined(0)
        self._expect("", "`and`, `xor`, `or` or the end")
        return condition

    def _joined(self, depth: int) -> Condition:
        """Reads operands joined by `and`, `xor` and `or`."""
        operands, operators = [self._operand(depth)], []
        while self._next in _LOOSEST_FIRST:
            operators.append(self._pop())
            operands.append(self._operand(depth))
        return _group(operands, operators)

    def _operand(self, depth: int) -> Condition:
        """Reads a negation, a comparison, a condition in parentheses, or an atom."""
        if depth > MAX_NESTING:
            raise InputError(f"the condition is nested deeper than the limit of {MAX_NESTING}")
        if self._take("not"):
            return Connective("not", (self._operand(depth + 1),))
        if self._compares and (comparison := self._comparison()):
            return comparison
        if self._take("("):
            inner = self._joined(depth + 1)
            self._expect(")", "`)`")
            return inner
        if self._next in ("true", "false"):
            return self._pop() == "true"
        if self._take("marking"):
            return self._call("marking")
        if self._take("fired"):
            return self._call("fired")
        return self._variable()

    def _comparison(self) -> Comparison | None:
        """Reads the next operand if it is a comparison, whose sign stands outside all parentheses."""
        words: list[str] = []
        signs, depth = [], 0
        for token in reversed(self._rest):
            if not token or token in _LOOSEST_FIRST or (token == ")" and not depth):
                break
            depth += (token == "(") - (token == ")")
            if token in COMPARISONS and not depth:
                signs.append(len(words))
            words.append(token)
        if not signs:
            return None
        if len(signs) > 1:
            raise InputError(f"in the condition {quote(self._text)}: comparisons do not chain; join them with `and`")
        del self._rest[-len(words) :]
        sign, sides = words[signs[0]], (words[: signs[0]], words[signs[0] + 1 :])
        if not all(sides):
            raise InputError(f"in the condition {quote(self._text)}: `{sign}` needs a number on each side")
        if sign == "!=" and self._symbols.names["bit"].issuperset(sides[0] + sides[1]):
            raise InputError(f"in the condition {quote(self._text)}: `!=` compares numbers; for bits, write `xor`")
        operands = tuple(as_expression(" ".join(side).replace(" , ", ","), self._symbols) for side in sides)
        self._symbols.compared = True
        return Comparison(sign, operands)  # type: ignore[arg-type]

    def _variable(self) -> Atom:
        """Reads the name of a bit or a place."""
        name = self._name()
        if name in self._symbols.counters or (name in ("count", "min", "max") and self._next == "("):
            if self._next in _INSTEAD:
                raise self._unexpected("a comparison")
            raise InputError(f"{quote(name)} gives a number, not a condition; compare it, as with `>= 1`")
        if name in self._symbols.names["bit"]:
            return Atom("bit", (name,))
        if name in self._symbols.names["place"]:
            self._require_net(f"the place {quote(name)}")
            return Atom("place", (name,))
        if name.lower() in RESERVED:
            raise InputError(f"the words of conditions are lower case: write `{name.lower()}`, not {quote(name)}")
        if self._next == "(":
            functions = "fired, marking, " * self._on_net + "any, all and parity"
            raise InputError(f"cannot read {quote(f'{name}(...)')}: the functions are {functions}, and take names")
        if not self._on_net:
            raise self._symbols.unknown(name, "bit")
        if name in self._symbols.names["transition"]:
            raise InputError(f"{quote(name)} is a transition; write {quote(f'fired({name})')}")
        raise self._symbols.unknown(name, "place", "bit")

    def _call(self, function: Literal["marking", "fired"]) -> Atom:
        """Reads the arguments of `marking` or `fired`."""
        self._require_net(f"`{function}(...)`")
        self._expect("(", f"`(` after `{function}`")
        names: list[str] = []
        if function == "fired" or self._next != ")":
            while not names or self._take(","):
                names.append(self._symbols.require(self._name(), "transition" if function == "fired" else "place"))
        self._expect(")", "`,` or `)`")
        return Atom(function, tuple(dict.fromkeys(names)))

    def _name(self) -> str:
        if not self._next.isidentifier() or self._next in RESERVED:
            raise self._unexpected("a name")
        return self._pop()

    def _require_net(self, what: str) -> None:
        """Refuses to ask about the marking or what has fired, where only bits can be tested."""
        if not self._on_net:
            raise InputError(f"only bits can be tested here; {what} can be used in `secret` and `must_reach`")

    def _unexpected(self, expected: str) -> InputError:
        """The error for the next token, with a hint if it belongs to another notation."""
        if not self._text:
            return InputError("the condition is empty; write `true` for one that always holds")
        token = self._next
        hint = f"; {_INSTEAD[token]}" if token in _INSTEAD else lookalike(token)
        if token.lower() in RESERVED and not token.islower():
            hint = "; the words of conditions are lower case"
        found = quote(token) if token else "the end"
        return InputError(f"in the condition {quote(self._text)}: expected {expected}, found {found}{hint}")


def _group(operands: list[Condition], operators: list[str]) -> Condition:
    """Nests the operands by the precedence of their operators.

    `operators[i]` stands between `operands[i]` and the next.
    """
    for kind in _LOOSEST_FIRST:
        if kind in operators:
            cuts = [0, *(i + 1 for i, operator in enumerate(operators) if operator == kind), len(operands)]
            return Connective(kind, tuple(_group(operands[a:b], operators[a : b - 1]) for a, b in pairwise(cuts)))
    return operands[0]
