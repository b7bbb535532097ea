"""The posteriors and their difference, entry by entry."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from ..verification.results import Verdict
from .markup import Markup, figure, note, picture, tag, text_width
from .matrices import Matrix, difference_matrix, posterior_matrix

_QUBITS = 4
_SIDE = 160
_MARGIN = 26  # for the names of rows and columns
_NOISE = 1e-9


def heatmaps(verdict: Verdict, attacker: tuple[str, ...]) -> Markup:
    """Pictures of both posteriors and of their difference."""
    qubits = len(attacker)
    if qubits > _QUBITS:
        return note(f"Left out: heat maps, since the attacker holds more than {_QUBITS} registers.")
    sides = {"secret": verdict.secret, "public": verdict.public}
    matrices = {name: posterior_matrix(side, qubits) for name, side in sides.items() if side}
    scale = max(map(_largest, matrices.values()))
    maps = [(name, matrix, scale) for name, matrix in matrices.items()]
    key = f"full colour at {scale:.3g}"
    if verdict.secret and verdict.public:
        delta = difference_matrix(verdict.secret, verdict.public, qubits)
        if verdict.alpha is None and _largest(delta):
            maps.append(("secret − public", delta, _largest(delta)))
            key += f", and at {_largest(delta):.3g} in the difference"
        else:
            maps.append(("secret − public", 0 * delta, scale))
    imaginary = any(abs(matrix.imag).max() > _NOISE * full for _, matrix, full in maps)
    rows = [[_heatmap("Re " * imaginary + name, matrix.real, full, qubits) for name, matrix, full in maps]]
    if imaginary:
        rows.append([_heatmap(f"Im {name}", matrix.imag, full, qubits) for name, matrix, full in maps])
    return figure(
        (tag("div.maps", row) for row in rows),
        "The attacker's density matrices in the computational basis, in floating point: ",
        tag("i.positive"),
        "positive, ",
        tag("i.negative"),
        f"negative; {key}.",
    )


def _largest(matrix: Matrix) -> float:
    return float(abs(matrix).max())


def _heatmap(title: str, entries: NDArray[np.float64], scale: float, qubits: int) -> Markup:
    """One picture of a matrix's entries."""
    return picture(
        f"Heat map: {title}",
        _SIDE + _MARGIN + 2,
        _SIDE + 2 * _MARGIN - 4,
        tag("text.title", title, x=_MARGIN + _SIDE / 2, y=10),
        tag(
            "g",
            _cells(entries, scale),
            tag("rect.frame", width=_SIDE, height=_SIDE),
            _axes(qubits),
            transform=f"translate({_MARGIN} {_MARGIN - 2})",
        ),
    )


def _cells(entries: NDArray[np.float64], scale: float) -> Iterator[Markup]:
    """A square for each entry that is not 0, with its value where there is room."""
    cell = _SIDE / len(entries)
    for (row, column), entry in np.ndenumerate(entries):
        value, x, y = float(f"{entry:.9g}"), column * cell, row * cell
        if abs(value) > _NOISE * scale:
            sign = "positive" if value > 0 else "negative"
            yield tag(f"rect.{sign}", x=x, y=y, width=cell, height=cell, opacity=abs(value) / scale)
            if len(entries) <= 4:
                yield tag("text.entry", _fitted(value, cell), x=x + cell / 2, y=y + cell / 2)


def _fitted(value: float, width: float) -> str:
    """The number with as many of three digits as fit."""
    forms = [f"{value:.{digits}g}".replace("-0.", start) for digits in (3, 2, 1) for start in ("-0.", "-.")]
    return next((form for form in forms if text_width(form) <= width), f"{value:.0e}".replace("e-0", "e-"))


def _axes(qubits: int) -> Iterator[Markup]:
    """The names of the rows and the columns; of many, only the first and the last."""
    size = 2**qubits
    for index in range(size) if qubits <= 2 else (0, size - 1):
        middle, name = (index + 0.5) * _SIDE / size, f"{index:0{qubits}b}"
        yield tag("text.tick", name, x=-_MARGIN / 2, y=middle)
        yield tag("text.tick", name, x=min(middle, _SIDE - 12), y=_SIDE + 10)
