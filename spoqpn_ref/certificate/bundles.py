"""Putting a bundle together."""

from typing import TYPE_CHECKING, cast

from ..errors import InputError
from ..model.conditions import compares
from ..progress import Progress
from ..rationals import to_text
from ..verification.results import Result
from .evidence import evidence, least_format, repair_evidence

if TYPE_CHECKING:
    from ..enforcement.results import Repair

# The keys that each format added to the question, with what the older formats mean by leaving them out.
_ADDED: dict[int, dict[str, object]] = {
    2: {
        "finished": False,
        "overall": False,
        "probabilities": {},
        "observer": "causal",
        "engine": "states",
        "constants": {},
    },
    3: {"scheduler": None, "identify": []},
}


def assemble(
    answer: "Result | Repair", zx_terms: int | None, progress: Progress, *, formal: bool = False
) -> dict[str, object]:
    """The bundle of an answer, in the oldest format that can hold it.

    `zx_terms` is how many terms get ZX proofs at most; None for a bundle without any. `formal` adds the
    kernel's evidence.
    """
    result = answer if isinstance(answer, Result) else answer.closed_loop
    if result is None:
        raise InputError("no policy was found, so there is nothing to certify")
    kernel = _kernel(result, progress) if formal else {}
    question = _question("verify" if answer is result else "enforce", result)
    rounds = [] if isinstance(answer, Result) else [each.shown_by for each in answer.rounds]
    version = max(
        result.model.least_format,
        3 if formal or any(map(compares, result.question.conditions)) else 1,
        2 if question["depth"] == "all" else 1,
        *map(least_format, [result, *rounds]),
        *(number for number, implied in _ADDED.items() if not question.items() >= implied.items()),
    )
    unknown = {key for number, implied in _ADDED.items() if number > version for key in implied}
    proofs = evidence(result, version, _zx(result, zx_terms, progress)) | kernel
    if question["depth"] == "all":
        from ..endless.answer import EndlessResult
        from .invariant import invariant

        proofs["endless"] = invariant(cast(EndlessResult, result))
    source = result.model.source
    return {
        "format": version,
        "model": {"syntax": source.syntax, "text": source.text},
        "question": {key: value for key, value in question.items() if key not in unknown},
        "claims": answer.to_json(),
        "evidence": proofs if isinstance(answer, Result) else proofs | {"repair": repair_evidence(answer, version)},
    }


def _question(command: str, result: Result) -> dict[str, object]:
    """The bundle's `question`, with the keys of every format."""
    question = result.question
    return {
        "command": command,
        "classical": question.classical,
        "robust": question.robust,
        "epsilon": to_text(question.epsilon),
        "observations": question.observations and [pomset.to_json() for pomset in question.observations],
        "depth": question.depth,
        "stop_before": list(question.stop_before),
        "policy": question.policy and question.policy.to_json(),
        "finished": question.only_finished,
        "overall": question.overall,
        "probabilities": {each.name: {"of": each.of_text, "given": each.given_text} for each in question.probabilities},
        "observer": question.observer,
        "engine": result.engine,
        "constants": {name: to_text(value) for name, value in result.model.constants},
        "scheduler": question.scheduler,
        "identify": list(question.identify),
    }


def _kernel(result: Result, progress: Progress) -> dict[str, object]:
    """The part `kernel` of the evidence. Few bundles have it, so its package is loaded only here."""
    from ..formal.evidence import kernel_evidence

    return {"kernel": kernel_evidence(result, progress)}


def _zx(result: Result, terms: int | None, progress: Progress) -> dict[str, object] | None:
    """The ZX proofs of so many terms; None where none are wanted or possible."""
    if terms is None or result.question.classical or result.engine != "states" or result.model.attacker_holds_bits:
        return None
    from ..zx.proofs import prove

    return prove(result, terms, progress)
