"""The values that constants take in a sweep."""

from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from itertools import islice
from math import prod

from ..errors import InputError, LimitError
from ..language.expressions import evaluate
from ..language.numbers import as_number
from ..language.questions import Number
from ..language.wording import quote, suggest
from ..limits import MAX_POINTS
from ..model.net import Model

Axis = Number | Iterable[Number]
Axes = dict[str, tuple[Fraction, ...]]


def value_of(model: Model, name: str) -> Fraction:
    """The value that the model gives a constant."""
    constants = dict(model.constants)
    if name not in constants:
        raise InputError(f"the model has no constant {quote(str(name))}{suggest(str(name), constants, 'constants')}")
    return constants[name]


def read_axes(model: Model, grid: Mapping[str, Axis]) -> Axes:
    """Each constant's values, in the order given and each once."""
    if not (isinstance(grid, Mapping) and grid):
        raise InputError('a sweep needs values for some constant, such as {"p": "0..0.1:0.01", "n": [1, 2, 5]}')
    axes = {}
    for name, values in grid.items():
        value_of(model, name)
        try:
            listed = list(islice(_values(values), MAX_POINTS + 1))
        except InputError as error:
            raise InputError(f"the values of {quote(name)}: {error}") from None
        if not listed:
            raise InputError(f"{quote(name)} has no values, so the grid is empty")
        _check_size(len(listed))
        axes[name] = tuple(dict.fromkeys(listed))
    _check_size(prod(map(len, axes.values())))
    return axes


def _check_size(points: int) -> None:
    if points > MAX_POINTS:
        raise LimitError(f"the grid has more than {MAX_POINTS:,} points. Take larger steps, or sweep it in parts")


def read_value(value: Number) -> Fraction:
    """Reads a number, or an expression without constants."""
    return evaluate(value.strip(), {}) if isinstance(value, str) else as_number(value)


def read_ends(text: str) -> tuple[Fraction, Fraction]:
    """Reads two ends, as in `0..0.5`."""
    low, dots, high = text.partition("..")
    if not dots or high.startswith(".") or ":" in high:
        raise InputError(f"expected two ends such as 0..0.5, found {quote(text)}")
    return read_value(low), read_value(high)


def _values(values: Axis) -> Iterator[Fraction]:
    """Reads one constant's values."""
    if isinstance(values, str):
        for item in values.split(","):
            yield from _steps(item) if ".." in item else [read_value(item)]
    else:
        yield from map(read_value, values if isinstance(values, Iterable) else [values])


def _steps(text: str) -> Iterator[Fraction]:
    """Reads a range, as in `0..0.1:0.01`. Between whole numbers the step may be left out."""
    ends, colon, step_text = text.partition(":")
    low, high = read_ends(ends)
    if not colon and (low.denominator, high.denominator) != (1, 1):
        raise InputError(f"{quote(text)} needs a step, as in 0..0.1:0.01")
    step = read_value(step_text) if colon else 1
    if step <= 0 or high < low:
        raise InputError(f"{quote(text)} must go upwards, by a step above 0")
    _check_size(points := (high - low) // step + 1)
    return (low + i * step for i in range(points))
