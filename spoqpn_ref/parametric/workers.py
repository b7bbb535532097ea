"""Runs the points of a sweep elsewhere, so that a worker that dies costs its own point at most."""

import multiprocessing
import signal
from collections.abc import Generator, Iterator, Mapping, Sequence
from concurrent.futures import BrokenExecutor, Executor, as_completed
from contextlib import closing, suppress
from multiprocessing.connection import wait
from typing import Any, cast

from .points import Answered, Constants, Job, Point

_ATTEMPTS = 2  # a worker may die of something other than its point
_LOST = "a worker was stopped, perhaps for want of memory. Use fewer --jobs, or lower --max-nodes"

# The points that were finished, by their places in the grid. An exception is a fault of the program.
_Finished = Generator[tuple[int, Answered | Exception], None, None]


def answers(job: Job, grid: Sequence[Constants], workers: Executor | int) -> Iterator[tuple[int, Answered]]:
    """Yields each point's place and answer as it comes, from an executor or from so many processes."""
    left = dict(enumerate(grid))
    for _ in range(_ATTEMPTS):
        if isinstance(workers, int):
            # A fork would copy the thread that shows progress in the middle of its work.
            attempt = _in_processes(job, dict(left), workers, "spawn")
        else:
            attempt = _on_executor(job, dict(left), workers)
        with closing(attempt):
            for place, answer in attempt:
                if isinstance(answer, Exception):
                    raise answer
                del left[place]
                yield place, answer
    for place, constants in left.items():
        yield place, (Point(constants, limit=_LOST), None)


def _attempt(job: Job, constants: Constants) -> Answered | Exception:
    """Runs the job in a worker. Its exception is returned, to tell it from the loss of the worker."""
    try:
        return job(constants)
    except Exception as fault:
        return fault


def _on_executor(job: Job, points: Mapping[int, Constants], executor: Executor) -> _Finished:
    """Yields the points that the executor finishes. Processes take over from a pool that an earlier death broke."""
    waiting = {}
    try:
        for place, constants in points.items():
            waiting[executor.submit(_attempt, job, constants)] = place
    except BrokenExecutor:
        if not waiting:
            yield from _in_processes(job, points, getattr(executor, "_max_workers", 1), None)
    try:
        for future in as_completed(waiting):
            place = waiting.pop(future)
            if not future.cancelled() and not future.exception():
                yield place, future.result()
    finally:
        for future in waiting:
            future.cancel()


def _in_processes(job: Job, points: Mapping[int, Constants], size: int, start_method: str | None) -> _Finished:
    """Yields the points that so many processes finish. One that dies is replaced, and none outlives the call.

    The standard library's pools do not serve: one death breaks `ProcessPoolExecutor`, and makes `Pool` wait for ever.
    """
    context: Any = multiprocessing.get_context(start_method)
    pending = sorted(points, reverse=True)
    processes: dict[Any, Any] = {}  # by their pipes
    busy: dict[Any, int] = {}  # the place of the point that was sent through each pipe

    def send(pipe: Any) -> None:
        place = busy[pipe] = pending.pop()
        with suppress(OSError):  # its death shows when the answer is read
            pipe.send(points[place])

    try:
        while pending or busy:
            while pending and len(busy) < size:
                pipe, far_end = context.Pipe()
                processes[pipe] = context.Process(target=_serve, args=(job, far_end), daemon=True)
                processes[pipe].start()
                far_end.close()
                send(pipe)
            pipe = cast(Any, wait(list(busy))[0])
            place = busy.pop(pipe)
            try:
                answer = pipe.recv()
            except (EOFError, OSError):
                _stop(processes.pop(pipe), pipe)
                continue
            if pending:
                send(pipe)
            yield place, answer
    finally:
        for pipe, process in processes.items():
            _stop(process, pipe)


def _serve(job: Job, pipe: Any) -> None:
    """A process's whole life: answers each point that comes through the pipe."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C reaches all processes, and is the parent's to handle
    with suppress(EOFError, OSError):
        while True:
            pipe.send(_attempt(job, pipe.recv()))


def _stop(process: Any, pipe: Any) -> None:
    """Ends a worker, which may never have started, and closes its pipe."""
    if process.pid:
        process.kill()
        process.join()
    pipe.close()
