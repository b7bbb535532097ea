"""A line that shows that a long audit is alive."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from itertools import count
from threading import Event, Thread

QUIET_SECONDS = 2


@contextmanager
def progress_line() -> Iterator[Callable[[str], object] | None]:
    """Yields a function that takes what the audit is working on, or None if standard error is no terminal.

    A thread redraws the line each second, so that it also moves during one long step.
    """
    if not (sys.stderr and sys.stderr.isatty()):
        yield None
        return
    doing, done = ["the bundle"], Event()

    def draw() -> None:
        line = ""
        with suppress(OSError):
            for seconds in count(1):
                if done.wait(1):
                    break
                if seconds >= QUIET_SECONDS:
                    line = f"auditing for {seconds} s: {doing[0]}".ljust(len(line))
                    print(f"\r{line}", end="", file=sys.stderr, flush=True)
            if line:
                print(f"\r{' ' * len(line)}\r", end="", file=sys.stderr, flush=True)

    (thread := Thread(target=draw, daemon=True)).start()
    try:
        yield lambda what: doing.__setitem__(0, what)
    finally:
        done.set()
        thread.join()
