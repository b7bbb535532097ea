"""The extension that runs the kernel: the checker that coq/Kernel.v proves sound, extracted to generated.py.

`models` and `claims` translate what the core has read into the kernel's types, and are trusted. `values` decodes those
and the evidence. `native` has the operations that the generated code calls, and holds it to the budget. `theorems`
writes the same statement as a Coq file.
"""

from typing import NamedTuple

from ..core.errors import Rejected
from ..core.input.bundle import Json
from ..core.input.model import Model
from ..core.input.question import Question
from . import generated, native
from .claims import claims_of, question_of
from .models import Translation
from .theorems import theorem
from .values import Value, decoded

__all__ = ["check_kernel", "statement_of", "theorem"]

# For each `stage` of coq/Refusals.v, the place and the reason.
REFUSALS = [
    ("model", "it is not well formed"),
    ("evidence.kernel, node 0", "it is not the start"),
    ("evidence.kernel, node", "its edges are not the model's"),
    ("evidence.kernel, quantity", "what flows into it is no combination of quantities"),
    ("evidence.kernel, quantities", "they do not solve their equations, or are not shown to be their limit"),
    ("evidence.kernel, nodes", "one has the wrong role or observation, or lacks a quantity or a possible edge"),
    ("claims", "they do not follow from the evidence"),
]


class Statement(NamedTuple):
    """The arguments of the kernel's `check`."""

    model: Value
    question: Value
    claims: Value
    evidence: Value


def statement_of(model: Model, question: Question, claims: Json, evidence: Value) -> Statement:
    """`claims` have been read, by `result_shape`."""
    translation = Translation(model)
    return Statement(translation.model(), question_of(question, translation), claims_of(claims, question), evidence)


def check_kernel(statement: Statement) -> None:
    """Returns only if the claims are `truthful`, as coq/Semantics.v defines it."""
    places = "model", "question", "claims", "evidence.kernel"
    with native.metered():
        arguments = list(map(decoded, generated.ARGUMENTS, statement, places))
        if generated.check(*arguments):
            return
        stage, item = generated.explain(*arguments)
    where, reason = REFUSALS[stage]
    raise Rejected("kernel", f"{where} {item[0]}" if item else where, reason)
