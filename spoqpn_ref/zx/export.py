"""The start and end diagrams of a bundle's proofs, for ZXLive, LaTeX and the report."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, NamedTuple

import stim
from pyzx.graph.graph_s import GraphS

from ..errors import InputError
from ..files import write_text
from ..model.net import Model
from ..model.runs import Run
from .circuit import circuit_of
from .diagram import build_configuration
from .drawing import draw_end, draw_start
from .rewriting import Rewriter
from .tikz import STYLES, STYLES_FILE, document, picture


class ProofDiagrams(NamedTuple):
    """The start and the end of one proof.

    Both diagrams are the attacker's state times the probability of the measurements' outcomes.
    """

    name: str
    terms: tuple[Mapping[str, Any], ...]  # the entries of the evidence that have these diagrams
    start: GraphS
    end: GraphS


def diagrams(model: Model, zx_evidence: Mapping[str, Any]) -> Iterator[ProofDiagrams]:
    """The distinct proofs, each drawn when it is asked for. The evidence must have passed the auditor."""
    # The same steps can serve diagrams that differ in their phases, and those are drawn apart.
    served = defaultdict(list)
    for entry in zx_evidence["terms"]:
        served[entry["proof"], circuit_of(model, Run.parse(entry["run"], entry["masks"])).elements].append(entry)
    words = {stim.gate_data(alias).name: word for alias, word in zx_evidence["words"].items()}
    for (proof, elements), entries in served.items():
        builder = build_configuration(model, elements, words)
        rewriter = Rewriter(builder.diagram)
        for step in zx_evidence["proofs"][proof]["steps"]:
            rewriter.apply(*step)
        name = "observation{observation}-{side}-term{term}".format_map(entries[0])
        yield ProofDiagrams(name, tuple(entries), draw_start(builder, model.qubits), draw_end(rewriter.diagram()))


def export(model: Model, zx_evidence: Mapping[str, Any], folder: Path) -> list[Path]:
    """Writes NAME-start and NAME-end for each proof, as .json and .tikz, and what LaTeX needs for the latter."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{folder}: cannot be made a folder: {error.strerror}") from error
    written = []

    def write(name: str, text: str) -> None:
        written.append(folder / name)
        write_text(written[-1], text)

    for name, _, start, end in diagrams(model, zx_evidence):
        for stage, graph in ("start", start), ("end", end):
            write(f"{name}-{stage}.json", graph.to_json())
            write(f"{name}-{stage}.tikz", picture(graph))
    write("diagrams.tex", document([path.name for path in written if path.suffix == ".tikz"]))
    write(STYLES_FILE, STYLES)
    return written
