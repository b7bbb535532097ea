"""The process that shows progress. It is run as a script, so that it loads nothing of the package.

A thread could not do this: FLINT keeps the interpreter's lock for the whole of a call, which can take minutes.
"""

import signal
import sys
import threading
import time

# Seconds of work before the first status, and between two. A file is not flooded.
_ON_A_TERMINAL = 0.0, 0.1
_IN_A_FILE = 5.0, 10.0


def show(elapsed: float, *, in_place: bool) -> None:
    """Shows the time and the latest line of standard input on standard error, until that input ends."""
    start, ended, latest = time.monotonic() - elapsed, threading.Event(), sys.stdin.buffer.readline()

    def listen() -> None:
        nonlocal latest
        for status in sys.stdin.buffer:
            latest = status
        ended.set()

    def write(text: bytes) -> None:
        sys.stderr.buffer.write(text)
        sys.stderr.buffer.flush()

    threading.Thread(target=listen, daemon=True).start()
    first, interval = _ON_A_TERMINAL if in_place else _IN_A_FILE
    pause, width = first - elapsed, 0
    while not ended.wait(pause):
        line = b"[%.0f s] %s" % (time.monotonic() - start, latest.rstrip())
        write(b"\r" + line.ljust(width) if in_place else line + b"\n")
        pause, width = interval, max(width, len(line))
    if in_place and width:
        write(b"\r" + b" " * width + b"\r")


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle
    show(float(sys.argv[1]), in_place=sys.argv[2] == "True")
