"""Writing to terminals, pipes and consoles that are not UTF-8."""

import os
import re
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple, TextIO

from ..language.wording import printable
from ..progress import Progress, quiet

_PLAIN = {"≈": "~", "≤": "<=", "→": "->", "…": "...", "τ": "tau"}
_FIRST_STATUS = 0.5  # seconds; quick work stays quiet
_NEXT_STATUS = 0.1


class Style(NamedTuple):
    colour: bool = False

    def good(self, text: str) -> str:
        return self._paint("1;32", text)

    def bad(self, text: str) -> str:
        return self._paint("1;31", text)

    def bold(self, text: str) -> str:
        return self._paint("1", text)

    def _paint(self, code: str, text: str) -> str:
        return f"\x1b[{code}m{text}\x1b[0m" if self.colour else text


def style(stream: TextIO) -> Style:
    return Style(_is_terminal(stream) and not os.environ.get("NO_COLOR"))


def _is_terminal(stream: TextIO) -> bool:
    return stream.isatty() and os.environ.get("TERM") != "dumb"


def one_line(text: str) -> str:
    """Free text from a model, such as its name, made harmless to a terminal."""
    return printable(" ".join(text.split()))


def write(stream: TextIO, text: str) -> None:
    encoding = stream.encoding or "utf-8"
    try:
        text.encode(encoding)
    except UnicodeEncodeError:
        text = re.sub(r"√(\d+)", r"sqrt(\1)", re.sub(r"(?<=\d)√", "*√", text)).translate(str.maketrans(_PLAIN))
        text = text.encode(encoding, "backslashreplace").decode(encoding)
    with _reader_may_leave(stream):
        stream.write(text)


def write_file_text(text: str) -> None:
    """A model on standard output is UTF-8 whatever the console, because it is on its way to a file."""
    with _reader_may_leave(sys.stdout):
        sys.stdout.flush()
        sys.stdout.buffer.write(text.encode())


@contextmanager
def _reader_may_leave(stream: TextIO) -> Iterator[None]:
    """`| head` closes the pipe early. That is no error, and the exit status still gives the verdict."""
    try:
        yield
        stream.flush()
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def warn(message: str) -> None:
    write(sys.stderr, f"warning: {message}\n")


@contextmanager
def status_line() -> Iterator[Progress]:
    """Shows the progress of long work on standard error if that is a terminal, and wipes it afterwards."""
    if not _is_terminal(sys.stderr):
        yield quiet
        return
    due, shown = time.monotonic() + _FIRST_STATUS, 0

    def show(status: str) -> None:
        nonlocal due, shown
        if time.monotonic() >= due:
            write(sys.stderr, "\r" + status.ljust(shown))
            due, shown = time.monotonic() + _NEXT_STATUS, max(shown, len(status))

    try:
        yield show
    finally:
        if shown:
            write(sys.stderr, "\r" + " " * shown + "\r")
