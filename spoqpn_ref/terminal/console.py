"""Writing to terminals, pipes and consoles that are not UTF-8."""

import os
import re
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Literal, NamedTuple, TextIO

from ..language.wording import printable
from ..progress import Progress

_PLAIN = {"≈": "~", "≤": "<=", "→": "->", "…": "...", "τ": "tau", "×": "x"}
_QUICK = 0.5  # seconds of work that show no progress
_RELAYED = 0.1  # seconds between two statuses

Tone = Literal["good", "bad", "doubtful", "neutral"]
_COLOURS: dict[Tone, str] = {"good": "1;32", "bad": "1;31", "doubtful": "1;33", "neutral": "1"}


class Style(NamedTuple):
    """Paints text, if the stream takes colours."""

    colour: bool = False

    def paint(self, text: str, tone: Tone = "neutral") -> str:
        """The text in bold, and in the colour of its tone."""
        return f"\x1b[{_COLOURS[tone]}m{text}\x1b[0m" if self.colour else text


def style(stream: TextIO) -> Style:
    """The style that suits a stream."""
    colour = _is_terminal(stream) and not os.environ.get("NO_COLOR")
    if colour and sys.platform == "win32":
        import colorama

        colorama.just_fix_windows_console()
    return Style(colour)


def _is_terminal(stream: TextIO) -> bool:
    return stream.isatty() and os.environ.get("TERM") != "dumb"


def one_line(text: str) -> str:
    """Free text from a model, such as its name, made harmless to a terminal."""
    return printable(" ".join(text.split()))


def say(stream: TextIO, message: str) -> None:
    """Writes a message and ends the line.

    A message may quote a file's name or content, so its control characters are spelled out.
    """
    write(stream, "".join(f"{printable(line)}\n" for line in message.split("\n")))


def write(stream: TextIO, text: str) -> None:
    """Writes JSON, or text that is harmless but for its own colours. Signs that the console lacks are spelled out."""
    encoding = stream.encoding or "utf-8"
    try:
        text.encode(encoding)
    except UnicodeEncodeError:
        text = re.sub(r"√(\d+)", r"sqrt(\1)", re.sub(r"(?<=\d)√", "*√", text)).translate(str.maketrans(_PLAIN))
        text = text.encode(encoding, "backslashreplace").decode(encoding)
    with _reader_may_leave(stream):
        stream.write(text)


def write_file_text(text: str) -> None:
    """Writes a model to standard output, in UTF-8 whatever the console, because it is on its way to a file."""
    with _reader_may_leave(sys.stdout):
        sys.stdout.flush()
        sys.stdout.buffer.write(text.encode())


@contextmanager
def _reader_may_leave(stream: TextIO) -> Iterator[None]:
    """Flushes the stream, and ignores a closed pipe.

    `| head` closes the pipe early. That is no error, and the exit status still gives the verdict.
    """
    try:
        yield
        stream.flush()
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def warn(message: str) -> None:
    say(sys.stderr, f"warning: {message}")


@contextmanager
def status_line() -> Iterator[Progress]:
    """Shows the progress of long work on standard error: in place on a terminal, and else in a line now and then.

    `clock.py` does the showing, so that a long step which reports nothing is not taken for a hang.
    """
    stream, start, ended = sys.stderr, time.monotonic(), threading.Event()
    latest = "working"

    def report(status: str) -> None:
        nonlocal latest
        latest = status

    def relay() -> None:
        if ended.wait(_QUICK):
            return
        from subprocess import DEVNULL, PIPE, Popen

        script = Path(__file__).with_name("clock.py")
        command = [sys.executable, "-I", "-S", str(script), str(time.monotonic() - start), str(_is_terminal(stream))]
        # The work goes on without a clock, as where the stream is no file or its reader has left.
        with suppress(OSError), Popen(command, bufsize=0, stdin=PIPE, stdout=DEVNULL, stderr=stream) as clock:
            while clock.stdin and not ended.is_set():
                clock.stdin.write(f"{printable(latest)}\n".encode(stream.encoding, "backslashreplace"))
                ended.wait(_RELAYED)

    thread = threading.Thread(target=relay, daemon=True)
    thread.start()
    try:
        yield report
    finally:
        ended.set()
        thread.join()
