"""The operations that the generated kernel calls, and the meter that holds it to the budget.

Each recursive call of the kernel is a *tick*. Between two ticks it does a bounded number of operations, and all but
those below take time and space that are linear in the widest number or string so far. So ticks, and the blocks of
memory that the kernel holds, are priced by that width. Nothing else lets a width grow by more than a bit at a time.
"""

import gc
import math
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain, repeat

from ..core.budget import CURRENT, borrow, spend
from ..core.errors import Limit, limit

SHORT = 512  # bits, up to which an operation costs no more than a tick
BATCH = 20_000  # steps that are paid for at once
FRAME = 1000  # bytes for each level of recursion, with what it takes to unwind it
LOCK = threading.Lock()  # the meter, the collector and the limit on recursion belong to the whole process

widest = SHORT  # at least the bits of every number and string that the kernel has had
blocks_before = 0  # that Python had allocated when the kernel began
tick = repeat(None).__next__


def batch() -> Iterator[None]:
    """Pays for some more ticks, and for the memory that the kernel holds now."""
    spend(BATCH, "the kernel")
    borrow((sys.getallocatedblocks() - blocks_before) * (widest // 8), "the kernel")
    return repeat(None, BATCH // (1 + widest // 10_000))


def reprice(width: int) -> None:
    """Makes the next tick pay for a new batch, at this width."""
    global tick, widest
    tick, widest = chain.from_iterable(iter(batch, None)).__next__, width


@contextmanager
def metered() -> Iterator[None]:
    """Charges the kernel's work and memory, and lets it recurse as deep as the budget's memory allows."""
    global blocks_before
    budget = CURRENT.get()
    with LOCK:
        depth, blocks_before = sys.getrecursionlimit(), sys.getallocatedblocks()
        collecting = gc.isenabled()
        gc.disable()  # the kernel makes no cycles
        sys.setrecursionlimit(max(depth, min(budget.memory // FRAME if budget else 0, 2**30)))
        reprice(SHORT)
        try:
            yield
        except RecursionError:
            raise Limit("the budget of memory ran out on the kernel's recursion; --budget raises it") from None
        finally:
            sys.setrecursionlimit(depth)
            reprice(SHORT)
            if collecting:
                gc.enable()


def widen(bits: int) -> None:
    """Is told of each long number or string before the kernel has it."""
    limit(bits, "bits in a computed number")
    if bits > widest:
        reprice(bits + bits // 4)


def pay(bits: int) -> None:
    """For an operation on this many bits that may take quadratic time."""
    widen(bits)
    spend(bits * bits // 500_000, "the kernel's long numbers")


def compare(a: int, b: int) -> int:
    """The position of Eq, Lt or Gt in Coq's type `comparison`."""
    return 0 if a == b else 1 if a < b else 2


def plus(a: int, b: int) -> int:
    """A sum, which may be the widest number yet."""
    total = a + b
    if total.bit_length() > widest:
        widen(total.bit_length())
    return total


def times(a: int, b: int) -> int:
    """A product, paid for in advance."""
    if (bits := a.bit_length() + b.bit_length()) > SHORT:
        pay(bits)
    return a * b


def quotient(a: int, b: int) -> int:
    """As in Coq, a / 0 is 0."""
    if a.bit_length() > SHORT:
        pay(a.bit_length())
    return a // b if b else 0


def remainder(a: int, b: int) -> int:
    """As in Coq, a mod 0 is a."""
    return a - quotient(a, b) * b


def gcd(a: int, b: int) -> int:
    """It is never negative."""
    if a.bit_length() > SHORT:
        pay(max(a.bit_length(), b.bit_length()))
    return math.gcd(a, b)


def root(a: int) -> int:
    """As in Coq, it is rounded down, and 0 for a negative number."""
    pay(a.bit_length())
    return math.isqrt(max(a, 0))


def shifted(a: int, places: int) -> int:
    """a · 2^places."""
    if (bits := a.bit_length() + places) > widest:
        widen(bits)
    return a << places


def joined(a: bytes, b: bytes) -> bytes:
    """One string after another."""
    widen(8 * (len(a) + len(b)))
    return a + b
