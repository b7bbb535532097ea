"""Verifying at every point of a grid, and bisecting for a threshold."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from dataclasses import replace
from fractions import Fraction
from itertools import product
from typing import TYPE_CHECKING, Any

from ..errors import InputError, LimitError, SpoqpnError
from ..files import write_text
from ..language.reader import with_constants
from ..progress import Progress
from .folders import Folder, bundle_path, prepare_folder
from .grid import Axes
from .points import Answered, Constants, Job, Point, setting
from .results import Sweep, Threshold

if TYPE_CHECKING:
    from concurrent.futures import Executor

_PRECISION = Fraction(1, 10**6)


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during a sweep or a bisection, with the points that were finished."""

    def __init__(self, sweep: Sweep) -> None:
        super().__init__()
        self.sweep = sweep


def over_grid(job: Job, axes: Axes, workers: Executor | int, folder: Folder | None, progress: Progress) -> Sweep:
    """Verifies every point; the last constant varies fastest. Bundles are written here, as a worker may be far away."""
    grid: list[Constants] = [dict(zip(axes, values, strict=True)) for values in product(*axes.values())]
    if folder:
        prepare_folder(folder, grid)
    points: dict[int, Point] = {}
    with _keeping(job, points), closing(_answers(job, grid, workers)) as answers:
        progress(f"0 of {len(grid):,} points")
        for place, (point, bundle) in answers:
            if folder and bundle:
                write_text(bundle_path(folder, point.constants), bundle)
            points[place] = point
            progress(f"{len(points):,} of {len(grid):,} points")
    if all(point.error for point in points.values()):
        raise _refusal(points[0])
    return _in_order(job, points)


def _answers(job: Job, grid: list[Constants], workers: Executor | int) -> Generator[tuple[int, Answered], None, None]:
    """Yields each point's place in the grid and its answer, as they come."""
    if workers == 1:
        yield from enumerate(map(job, grid))
    else:
        from .workers import answers  # loads multiprocessing

        yield from answers(job, grid, workers)


def _in_order(job: Job, points: Mapping[Any, Point]) -> Sweep:
    """The sweep of these points, sorted by their keys."""
    return Sweep(job.model, tuple(points[key] for key in sorted(points)))


@contextmanager
def _keeping(job: Job, points: Mapping[Any, Point]) -> Iterator[None]:
    """Lets Ctrl-C carry the points that have been filled in by then."""
    try:
        yield
    except KeyboardInterrupt as interrupt:
        if not points:
            raise
        raise Interrupted(replace(_in_order(job, points), complete=False)) from interrupt


def bisect(job: Job, name: str, ends: Sequence[Fraction], folder: Folder | None, progress: Progress) -> Threshold:
    """Finds a crossing of epsilon between the ends, and writes the bundles of the two points beside it."""
    if folder:
        prepare_folder(folder, [])
    tried: dict[Fraction, Point] = {}

    def opaque_at(value: Fraction) -> bool:
        progress(f"bisecting: step {len(tried) + 1}, at {setting({name: value})}")
        tried[value] = _answered(replace(job, certify=None), {name: value})[0]
        if tried[value].opaque is None:
            raise InputError("a threshold is where the verdict changes, and a model without a secret has none")
        return bool(tried[value].opaque)

    with _keeping(job, tried):
        found = {opaque_at(end): end for end in ends}
        if len(found) == 1:
            raise InputError(
                f"the model {'is opaque' if True in found else 'leaks'} at both {setting({name: ends[0]})} and "
                f"{setting({name: ends[1]})}, but a threshold needs one end of each kind. "
                "It may still cross between them: a sweep shows where"
            )
        _narrow(found, _step(job, name, *ends), opaque_at)
        if folder:
            for value in found.values():
                progress(f"certifying {setting({name: value})}")
                write_text(bundle_path(folder, {name: value}), _answered(job, {name: value})[1] or "")
    return Threshold(name, found[True], found[False], _in_order(job, tried))


def _narrow(found: dict[bool, Fraction], step: Fraction, opaque_at: Callable[[Fraction], bool]) -> None:
    """Moves a value of each verdict towards the other, until they are a step apart at most."""
    while abs(found[True] - found[False]) > step:
        middle = round((found[True] + found[False]) / 2 / step) * step
        try:
            found[opaque_at(middle)] = middle
        except SpoqpnError:
            if step == 1:
                raise
            # A lone point may have no verdict, as where the leakage may equal epsilon exactly. Step around it.
            middle += step / 2 if 2 * middle < sum(found.values()) else -step / 2
            found[opaque_at(middle)] = middle


def _step(job: Job, name: str, a: Fraction, b: Fraction) -> Fraction:
    """How near the ends are to come: 1 for a whole constant, else a power of ten, which gives short decimals."""
    if a.denominator == b.denominator == 1:
        try:
            with_constants(job.model, {name: min(a, b) + _PRECISION})
        except InputError:
            return Fraction(1)
    step = _PRECISION
    while 1000 * step > abs(a - b):
        step /= 10
    return step


def _answered(job: Job, constants: Constants) -> Answered:
    """Runs the job at a point that must have an answer."""
    point, bundle = job(constants)
    if point.refusal:
        raise _refusal(point)
    return point, bundle


def _refusal(point: Point) -> InputError | LimitError:
    """The error of a point without an answer, with where it arose."""
    return (InputError if point.error else LimitError)(f"at {setting(point.constants)}: {point.refusal}")
