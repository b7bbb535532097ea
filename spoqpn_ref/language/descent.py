"""What the parsers of conditions, expressions and observations share."""

from abc import ABC, abstractmethod

from ..errors import InputError


class Descent(ABC):
    """A parser by recursive descent, which takes its tokens from the front. After the last comes the empty one."""

    def __init__(self, tokens: list[str]) -> None:
        self._rest = ["", *reversed(tokens)]

    @property
    def _next(self) -> str:
        return self._rest[-1]

    def _pop(self) -> str:
        return self._rest.pop()

    def _take(self, token: str) -> bool:
        """Takes this token if it is the next, and says whether it was."""
        found = self._next == token
        if found:
            self._pop()
        return found

    def _expect(self, token: str, expected: str) -> None:
        """Takes this token, and refuses any other. `expected` words the refusal."""
        if not self._take(token):
            raise self._unexpected(expected)

    @abstractmethod
    def _unexpected(self, expected: str) -> InputError:
        """The error for the next token, where something else was `expected`."""
