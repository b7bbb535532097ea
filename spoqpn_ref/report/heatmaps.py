"""The posteriors and their difference, entry by entry."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from ..verification.results import Verdict
from .markup import Markup, figure, note, picture, tag
from .matrices import difference, mixture_matrix

_QUBITS = 4
_SIDE = 160
_MARGIN = 26  # for the names of rows and columns
_NOISE = 1e-12


def heatmaps(verdict: Verdict, attacker: tuple[str, ...]) -> Markup:
    qubits = len(attacker)
    if qubits > _QUBITS:
        return note(f"Left out: heat maps, since the attacker holds more than {_QUBITS} qubits.")
    sides = {"secret": verdict.secret, "public": verdict.public}
    mixtures = {name: side.mixture() for name, side in sides.items() if side}
    if verdict.secret and verdict.public:
        mixtures["secret − public"] = difference(verdict.secret, verdict.public)
    matrices = {name: mixture_matrix(mixture.items(), qubits) for name, mixture in mixtures.items()}
    scale = max(float(abs(matrix).max()) for matrix in matrices.values())
    parts = [{name: matrix.real for name, matrix in matrices.items()}]
    if any(abs(matrix.imag).max() > _NOISE for matrix in matrices.values()):
        parts = [{f"Re {name}": part for name, part in parts[0].items()}]
        parts += [{f"Im {name}": matrix.imag for name, matrix in matrices.items()}]
    return figure(
        [tag("div.maps", (_heatmap(name, entries, scale, qubits) for name, entries in part.items())) for part in parts],
        "The attacker's density matrices in the computational basis, in floating point: ",
        tag("i.positive"),
        "positive, ",
        tag("i.negative"),
        f"negative, full colour at {scale:.3g}.",
    )


def _heatmap(title: str, entries: NDArray[np.float64], scale: float, qubits: int) -> Markup:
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
    cell = _SIDE / len(entries)
    for (row, column), entry in np.ndenumerate(entries):
        value, x, y = round(float(entry), 12), column * cell, row * cell
        if abs(value) > _NOISE:
            sign, opacity = "positive" if value > 0 else "negative", abs(value) / scale
            yield tag(f"rect.{sign}", x=x, y=y, width=cell, height=cell, opacity=opacity)
            if len(entries) <= 4:
                written = f"{value:.3g}" if len(entries) == 2 else f"{value:.3f}".replace("0.", ".").rstrip("0")
                yield tag(
                    "text.entry", written.rstrip(".") if written.strip("-.") else "≈0", x=x + cell / 2, y=y + cell / 2
                )


def _axes(qubits: int) -> Iterator[Markup]:
    size = 2**qubits
    for index in range(size) if qubits <= 2 else (0, size - 1):
        middle, name = (index + 0.5) * _SIDE / size, f"{index:0{qubits}b}"
        yield tag("text.tick", name, x=-_MARGIN / 2, y=middle)
        yield tag("text.tick", name, x=min(middle, _SIDE - 12), y=_SIDE + 10)
