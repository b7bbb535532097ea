"""Chooses the terms to prove, and writes `evidence.zx`."""

from fractions import Fraction
from math import prod
from typing import NamedTuple

from ..limits import ZX_TERMS
from ..model.question import Question
from ..model.runs import Run
from ..posterior.sides import Term
from ..progress import Progress, quiet
from ..rationals import to_text
from ..verification.results import Result

WORK_PER_TERM = 500_000  # in the units of `Rewriter.work`; all the terms of a bundle draw on one budget


class _Claim(NamedTuple):
    """A term of a posterior, and its place in the result."""

    observation: int
    side: str
    position: int
    term: Term


def prove(result: Result, max_terms: int = ZX_TERMS, progress: Progress = quiet) -> dict[str, object]:
    """Proves the heaviest terms, until there are `max_terms` or the budget is spent, and counts the rest."""
    claims = _heaviest_first(result)
    chosen = claims[:max_terms]
    if not chosen:
        return {"words": {}, "proofs": [], "terms": [], "left": len(claims)}

    from .prover import Prover  # imports pyzx, which is slow

    prover = Prover(result.model, WORK_PER_TERM * max(max_terms, ZX_TERMS))
    entries: list[dict[str, object]] = []
    for claim in chosen:
        progress(f"ZX proof {len(entries) + 1} of {len(chosen)}")
        run = result.run_of(claim.term)
        proved = prover.prove(run, claim.term.stabilizers)
        if proved is None:
            break
        entries.append(
            {
                "observation": claim.observation,
                "side": claim.side,
                "term": claim.position,
                "run": str(run),
                "masks": "; ".join(map(str, run.masks)),
                "probability": to_text(proved.probability * _chance_of_masks(result.question, run)),
                "proof": proved.proof,
            }
        )
    return {
        "words": dict(sorted(prover.words.items())),
        "proofs": [proof.to_json() for proof in prover.proofs],
        "terms": entries,
        "left": len(claims) - len(entries),
    }


def _heaviest_first(result: Result) -> list[_Claim]:
    """All terms of the result's posteriors. The sides of the classical question have none."""
    claims = [
        _Claim(observation, name, position, term)
        for observation, verdict in enumerate(result.observations)
        for name, side in (("secret", verdict.secret), ("public", verdict.public))
        if side
        for position, term in enumerate(side.state)
    ]
    # The sort is stable, so among equals the worst observations stay first.
    return sorted(claims, key=lambda claim: claim.term.weight, reverse=True)


def _chance_of_masks(question: Question, run: Run) -> Fraction:
    """The probability that exactly the run's masks act."""
    acted = {step.name for step in run.masks}
    strengths = question.policy.masks if question.policy else ()
    return Fraction(prod(strength if name in acted else 1 - strength for name, strength in strengths))
