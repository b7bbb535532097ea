"""The public functions that ask one question at many values of a model's constants. docs/api.md describes them."""

import os
from collections.abc import Iterator, Mapping
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .api import bundle_text, verify
from .errors import InputError
from .language.documents import read_source
from .language.fields import Field
from .language.questions import Number, ask
from .limits import MAX_NODES, ZX_TERMS
from .model.net import Model
from .parametric.grid import Axis, read_axes, read_value, value_of
from .parametric.points import Job
from .parametric.results import Formula, Sweep, Threshold
from .parametric.sweeps import bisect, over_grid
from .progress import Progress, quiet

if TYPE_CHECKING:
    from concurrent.futures import Executor


def sweep(
    model: Model,
    grid: Mapping[str, Axis],
    *,
    executor: "Executor | None" = None,
    jobs: int = 1,
    bundles: str | os.PathLike[str] | None = None,
    zx: bool = True,
    zx_terms: int = ZX_TERMS,
    formal: bool = False,
    progress: Progress = quiet,
    **question: Any,
) -> Sweep:
    """`verify`, with its keywords, at every combination of the constants' values. `bundles` is a folder to fill.

    The points are verified by the `executor`, or else by so many processes as `jobs` says.
    """
    if not isinstance(jobs, int) or jobs < 1:
        raise InputError(f"jobs: expected a whole number from 1 up, found {jobs!r}")
    job = _job(model, question, bool(bundles), zx=zx, zx_terms=zx_terms, formal=formal)
    return over_grid(job, read_axes(model, grid), executor or jobs, bundles, progress)


def threshold(
    model: Model,
    constant: str,
    low: Number,
    high: Number,
    *,
    bundles: str | os.PathLike[str] | None = None,
    zx: bool = True,
    zx_terms: int = ZX_TERMS,
    formal: bool = False,
    progress: Progress = quiet,
    **question: Any,
) -> Threshold:
    """One crossing of epsilon, between a value at which the model is opaque and one at which it leaks."""
    value_of(model, constant)
    job = _job(model, question, bool(bundles), zx=zx, zx_terms=zx_terms, formal=formal)
    return bisect(job, constant, (read_value(low), read_value(high)), bundles, progress)


def formula(
    model: Model, constant: str, *, max_nodes: int = MAX_NODES, progress: Progress = quiet, **question: Any
) -> Formula:
    """What `verify` gives, with its keywords, as functions of a constant that is a probability or a weight."""
    from .parametric.formulas import derive  # loads sympy and flint

    return derive(model, constant, partial(ask, **_reusable(question)), max_nodes, progress)


def _job(model: Model, question: dict[str, Any], certified: bool, **proofs: Any) -> Job:
    """The work at each point. Only a bundle shows a point's states, so without one the quicker engine does it."""
    if not (certified or question.get("engine") or model.question.engine):
        question = question | {"engine": "fastest"}
    return Job(model, partial(verify, **_reusable(question)), partial(bundle_text, **proofs) if certified else None)


def _reusable(question: dict[str, Any]) -> dict[str, Any]:
    """The keywords with iterators and a policy's file read, since they are used many times and perhaps elsewhere."""
    keywords = {key: list(value) if isinstance(value, Iterator) else value for key, value in question.items()}
    if isinstance(policy := keywords.get("policy"), str | os.PathLike):
        keywords["policy"] = Field.of(read_source(Path(policy))).value
    return keywords
