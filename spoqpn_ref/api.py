"""The public functions that answer one question, and write the answer out. docs/api.md describes them."""

import os
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from . import json_text, notebooks
from .certificate.bundles import assemble
from .enforcement.results import Repair
from .errors import InputError
from .files import write_text
from .language.questions import Number, ObservationLike, ProbabilitiesLike
from .limits import MAX_NODES, MAX_ROUNDS, ZX_TERMS
from .model.net import Model
from .model.question import Question
from .progress import Progress, quiet
from .verification.engines import with_engine
from .verification.results import Result
from .verifying import decide, question_of
from .verifying import verify as verify

if TYPE_CHECKING:
    from .parametric.results import Sweep, Threshold


def enforce(
    model: Model,
    *,
    epsilon: Number | None = None,
    observations: ObservationLike | Iterable[ObservationLike] | None = None,
    depth: int | Literal["all"] | None = None,
    stop_before: str | Iterable[str] | None = None,
    robust: bool = False,
    classical: bool | None = None,
    finished: bool | None = None,
    overall: bool | None = None,
    probabilities: ProbabilitiesLike | None = None,
    identify: str | Iterable[str] | None = None,
    observer: str | None = None,
    engine: str | None = None,
    scheduler: str | None = None,
    max_rounds: int = MAX_ROUNDS,
    max_nodes: int = MAX_NODES,
    progress: Progress = quiet,
) -> Repair:
    """Looks for an admissible policy, made of what the model's `enforce` table allows, that makes the model opaque."""
    question = question_of(model, locals())
    if not model.has_secret:
        raise InputError(f"{model.name}: the key `secret` is missing, so there is nothing to protect")
    if question.classical:
        raise InputError(
            "enforce does not take the classical question: a policy is judged on settled configurations, by their "
            "leakage, and that question looks at neither. Leave out --classical, or add --no-classical if the model "
            "asks it; verify --classical --policy can then judge the policy"
        )
    if question.scheduler:
        raise InputError(
            "enforce does not combine with the scheduler, since disabling a transition changes the odds of all its "
            "rivals. Add --scheduler none, and then judge the policy with verify --policy --scheduler random"
        )
    return _enforce(model, question, max_rounds, max_nodes, progress)


def _enforce(model: Model, question: Question, max_rounds: int, max_nodes: int, progress: Progress) -> Repair:
    """Looks for a policy, for a question that has been read."""
    from .enforcement.endless_plant import EndlessPlant
    from .enforcement.plant import Plant
    from .enforcement.synthesis import synthesize  # loads z3

    plant = EndlessPlant if question.depth == "all" else Plant
    repair = with_engine(model, question, lambda q: synthesize(plant(model, q, max_nodes, progress), max_rounds))
    return replace(repair, limits=(max_rounds, max_nodes))


def bundle(
    answer: Result | Repair,
    *,
    zx: bool = True,
    zx_terms: int = ZX_TERMS,
    formal: bool = False,
    progress: Progress = quiet,
) -> dict[str, object]:
    """The certificate bundle, as JSON data. With `zx`, the heaviest `zx_terms` terms get ZX proofs.

    `formal` adds the evidence for the auditor's kernel, which is proved in Coq.
    """
    return assemble(_with_evidence(answer, progress), zx_terms if zx else None, progress, formal=formal)


def _with_evidence(answer: Result | Repair, progress: Progress) -> Result | Repair:
    """Returns the answer with its evidence. One from another process has none, so its question is asked again."""
    if isinstance(answer, Result):
        return answer if answer.has_evidence else decide(answer.model, answer.question, answer.max_nodes, progress)
    before = answer.before
    return answer if before.has_evidence else _enforce(before.model, before.question, *answer.limits, progress)


def write_bundle(
    answer: Result | Repair,
    path: str | os.PathLike[str],
    *,
    zx: bool = True,
    zx_terms: int = ZX_TERMS,
    formal: bool = False,
    progress: Progress = quiet,
) -> None:
    """Writes the bundle whole or not at all, and never over a model."""
    write_text(Path(path), bundle_text(answer, zx=zx, zx_terms=zx_terms, formal=formal, progress=progress))


def bundle_text(answer: Result | Repair, **options: Any) -> str:
    """The bundle as the text of its file. The options are those of `bundle`."""
    return json_text.dumps(bundle(answer, **options))


def write_report(
    answer: "Result | Repair | Sweep | Threshold",
    path: str | os.PathLike[str],
    *,
    zx: bool = True,
    progress: Progress = quiet,
) -> None:
    """Writes a self-contained HTML page. One that draws the net needs the `report` extra; `zx` adds a few proofs."""
    if not isinstance(answer, Result | Repair):
        from .report.sweeps import sweep_page

        write_text(Path(path), sweep_page(answer))
        return
    from .report.extra import require_extra

    require_extra()
    from .report.page import answer_page

    write_text(Path(path), answer_page(_with_evidence(answer, progress), progress, zx=zx))


@notebooks.html.register(notebooks.Displayed)
def _notebook_view(answer: "Result | Repair | Sweep | Threshold") -> str:
    from .report import notebook, sweeps

    return notebook.fragment(answer) if isinstance(answer, Result | Repair) else sweeps.fragment(answer)
