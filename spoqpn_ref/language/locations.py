"""Finding a key in TOML or JSON text. The parsers keep no positions, so this runs only to report a problem."""

import json
import re
from collections import Counter

from .wording import printable

KeyPath = tuple[str | int, ...]

# Closing quotes are optional so that no text makes a search start over.
STRING = "|".join(
    (
        r'"""[^"\\]*(?:(?:\\[\s\S]|"(?!""))[^"\\]*)*"{0,5}',
        r"'''[^']*(?:'(?!'')[^']*)*'{0,5}",
        r'"[^"\\\n]*(?:\\.[^"\\\n]*)*"?',
        r"'[^'\n]*'?",
    )
)
_TOKEN = rf"""{STRING}|#.*|[][{{}}.,=:\n]|[^][{{}}.,=:\s"'#]+"""
_WIDTH = 110


class Locations:
    """Where each key of a well-formed text starts and its value ends."""

    def __init__(self, text: str, syntax: str) -> None:
        self._text = text
        self._syntax = syntax
        self._tokens = (token for token in re.finditer(_TOKEN, text) if token[0][0] != "#")
        self._word, self._start = "", 0
        self._spans: dict[KeyPath, tuple[int, int]] = {}
        self._advance()
        if syntax == "json":
            self._skip("\n")
            self._value(())
        else:
            self._tables()

    def offset(self, path: KeyPath, excerpt: str) -> int | None:
        """The place of `excerpt` under this key; failing that, of the key or of the nearest one around it."""
        while path and path not in self._spans:
            path = path[:-1]
        if not path:
            return None
        start, end = self._spans[path]
        if excerpt:
            whole_words = re.compile(rf"(?<!\w){re.escape(excerpt[:200])}(?!\w)")
            for found in whole_words.finditer(self._text, start, end):
                if "#" not in self._text[max(start, self._text.rfind("\n", 0, found.start())) : found.start()]:
                    return found.start()
        return start

    def _advance(self) -> None:
        """Moves to the next token. At the end of the text that is the empty one."""
        token = next(self._tokens, None)
        self._word, self._start = (token[0], token.start()) if token else ("", len(self._text))

    def _skip(self, *words: str) -> None:
        while self._word in words:
            self._advance()

    def _tables(self) -> None:
        """Walks a TOML text."""
        table: KeyPath = ()
        lengths: Counter[KeyPath] = Counter()  # of the [[arrays]] of tables
        self._skip("\n")
        while self._word:
            if self._word == "[":
                start = self._start
                self._skip("[")
                table = self._key(())
                if self._text.startswith("[[", start):
                    lengths[table] += 1
                    table = (*table, lengths[table] - 1)
                    self._spans[table] = (start, start)
                self._skip("]")
            else:
                self._pair(table)
            self._skip("\n")

    def _key(self, path: KeyPath) -> KeyPath:
        """Reads a dotted key, and returns the path below `path` that it names."""
        while self._word not in ("=", ":", "]", ""):
            path = (*path, self._unquoted())
            self._spans.setdefault(path, (self._start, self._start))
            self._advance()
            self._skip(".", "\n")
        return path

    def _unquoted(self) -> str:
        """The key that the present token spells."""
        if self._word[0] not in "\"'":
            return self._word
        import tomllib

        return str(json.loads(self._word) if self._syntax == "json" else tomllib.loads(f"k={self._word}")["k"])

    def _pair(self, table: KeyPath) -> None:
        """Walks a key and its value, and records their span."""
        start = self._start
        path = self._key(table)
        self._advance()
        self._skip("\n")
        self._value(path)
        self._spans[path] = (start, self._start)

    def _value(self, path: KeyPath) -> None:
        """Walks a value, and records the spans of what is in it."""
        opening = self._word
        self._advance()
        if opening not in ("[", "{"):
            while self._word not in (",", "]", "}", "\n", ""):
                self._advance()
            return
        index = 0
        self._skip("\n")
        while self._word not in ("]", "}", ""):
            if opening == "{":
                self._pair(path)
            else:
                start = self._start
                self._value((*path, index))
                self._spans[*path, index] = (start, self._start)
                index += 1
            self._skip("\n", ",")
        self._advance()


def line_at(text: str, offset: int) -> tuple[int, str]:
    """The number of the line at `offset`, and that line as a message shows it: cut around `offset` if it is long."""
    number = text.count("\n", 0, offset) + 1
    start = text.rfind("\n", 0, offset) + 1
    end = text.find("\n", offset)
    end = len(text) if end < 0 else end
    first = max(start, min(offset - _WIDTH // 2, end - _WIDTH))
    last = min(end, first + _WIDTH)
    line = "..." * (first > start) + text[first:last].replace("\t", " ").strip(" ") + "..." * (last < end)
    return number, f"{number:>5} | {printable(line)}".rstrip()
