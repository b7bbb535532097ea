"""What the auditor uses of generated.py."""

from collections.abc import Callable
from typing import Any

ARGUMENTS: list[str]  # the types of the arguments of `check`
TYPES: dict[str, dict[str, tuple[list[str], Callable[..., Any]]]]  # each constructor's argument types, and its function
FIELDS: dict[str, list[str]]  # of each record

def check(model: Any, question: Any, claims: Any, evidence: Any, /) -> bool: ...
def explain(model: Any, question: Any, claims: Any, evidence: Any, /) -> tuple[int, tuple[int, ...]]: ...
