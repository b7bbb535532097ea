"""Timing whole processes, and two things in turn. Needs a Unix, for a process's peak memory."""

import os
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from statistics import median
from typing import NamedTuple

REPEATS = 5
_ENOUGH = 3  # seconds, after which a program is not run again

# A child's peak memory starts from its parent's, so a small parent does the measuring.
_MEASURE = """\
import os, sys, time
start = time.perf_counter()
quiet = [(os.POSIX_SPAWN_OPEN, 1, os.devnull, os.O_WRONLY, 0)]
_, status, usage = os.wait4(os.posix_spawn(sys.argv[1], sys.argv[1:], os.environ, file_actions=quiet), 0)
print(os.waitstatus_to_exitcode(status), time.perf_counter() - start, usage.ru_maxrss)
"""
_RSS_UNITS_IN_MB = 10**6 if sys.platform == "darwin" else 10**6 / 1024

Timer = Callable[[], float]


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def measure(program: str, *arguments: str | Path, status: int = 0) -> Cost:
    """The median of several runs, less the first, which warms caches, if there is time for enough of them."""
    runs: list[Cost] = []
    while len(runs) <= REPEATS and sum(run.seconds for run in runs) <= _ENOUGH:
        runs.append(once(program, *arguments, status=status))
    return Cost(*map(median, zip(*runs[len(runs) > 3 :], strict=True)))


def unit() -> float:
    """The seconds in a unit just now, for a shared machine's speed drifts. The shorter of two times flatters less."""
    return min(once("python", "-c", "import pyzx").seconds for _ in range(2))


def in_pairs(first: Timer, second: Timer, pairs: int) -> tuple[float, float, float]:
    """The medians of both times and of their ratio. Timed in turn, both see the machine at the same speed."""
    samples = [(first(), second()) for _ in range(pairs)]
    return median(a for a, _ in samples), median(b for _, b in samples), median(b / a for a, b in samples)


def once(program: str, *arguments: str | Path, status: int = 0) -> Cost:
    command = [sys.executable, "-S", "-c", _MEASURE, _path(program), *arguments]
    environment = {key: value for key, value in os.environ.items() if key != "PYTHONDONTWRITEBYTECODE"}
    done = subprocess.run(command, env=environment, capture_output=True, text=True, check=True)
    exited, seconds, peak = done.stdout.split()
    if int(exited) != status:
        raise SystemExit(f"{program} {arguments} exited with {exited}, not {status}:\n{done.stderr}")
    return Cost(float(seconds), int(peak) / _RSS_UNITS_IN_MB)


def output(program: str, *arguments: str | Path) -> str:
    return subprocess.run([_path(program), *arguments], stdout=subprocess.PIPE, text=True, check=True).stdout


def _path(program: str) -> Path:
    """In this environment."""
    return Path(sys.executable).with_name(program)
