"""Putting a bundle together."""

from ..enforcement.results import Repair
from ..errors import InputError
from ..model.question import Question
from ..progress import Progress
from ..rationals import to_text
from ..verification.results import Result
from .evidence import evidence, repair_evidence

FORMAT = 1


def assemble(answer: Result | Repair, zx_terms: int | None, progress: Progress) -> dict[str, object]:
    """`zx_terms` is how many terms get ZX proofs at most; None for a bundle without any."""
    result = answer if isinstance(answer, Result) else answer.closed_loop
    if result is None:
        raise InputError("no policy was found, so there is nothing to certify")
    proofs = evidence(result, _zx(result, zx_terms, progress))
    source = result.model.source
    return {
        "format": FORMAT,
        "model": {"syntax": source.syntax, "text": source.text},
        "question": _question("verify" if answer is result else "enforce", result.question),
        "claims": answer.to_json(),
        "evidence": proofs if isinstance(answer, Result) else proofs | {"repair": repair_evidence(answer)},
    }


def _question(command: str, question: Question) -> dict[str, object]:
    return {
        "command": command,
        "classical": question.classical,
        "robust": question.robust,
        "epsilon": to_text(question.epsilon),
        "observations": question.observations and [pomset.to_json() for pomset in question.observations],
        "depth": question.depth,
        "stop_before": list(question.stop_before),
        "policy": question.policy and question.policy.to_json(),
    }


def _zx(result: Result, terms: int | None, progress: Progress) -> dict[str, object] | None:
    if terms is None or result.question.classical:
        return None
    from ..zx.proofs import prove

    return prove(result, terms, progress)
