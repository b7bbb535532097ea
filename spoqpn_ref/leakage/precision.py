"""flint's working precision, which all threads share."""

from collections.abc import Iterator
from contextlib import contextmanager
from threading import Lock

import flint

_LOCK = Lock()


@contextmanager
def precision(bits: int) -> Iterator[None]:
    """Sets the working precision, and keeps other threads from changing it meanwhile."""
    with _LOCK, flint.ctx.workprec(bits):
        yield
