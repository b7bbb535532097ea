"""The ZX diagrams of one observation's heaviest terms, before and after rewriting."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from fractions import Fraction
from typing import TYPE_CHECKING

from ..language.wording import count
from ..model.net import Model
from ..model.runs import Run
from ..posterior.sides import Side
from ..progress import Progress
from ..rationals import display, from_text
from ..terminal import phrases, posteriors, witnesses
from ..verification.results import Result
from ..zx.circuit import circuit_of
from ..zx.proofs import prove
from .markup import Markup, bra_ket, code, figure, join, note, observation, picture, tag, text_width
from .subject import Json, Subject

if TYPE_CHECKING:
    from pyzx.graph.graph_s import GraphS

_OPERATIONS = 100  # and qubits; a larger configuration is not worth proving for a picture
_STEPS = 300
_PHASES = {Fraction(1, 2): "π/2", Fraction(1): "π", Fraction(3, 2): "-π/2"}


def prove_drawn(result: Result, subject: Subject, progress: Progress) -> Json | None:
    """ZX evidence for just the terms that the page draws."""

    def heaviest(side: Side | None) -> Side | None:
        if not side:
            return None
        size = len(circuit_of(result.model, result.run_of(side.state[0])).elements) + len(result.model.qubits)
        return replace(side, state=side.state[:1]) if size <= _OPERATIONS else None

    if (index := _drawn(subject)) is None:
        return None
    verdicts = [replace(verdict, secret=None, public=None) for verdict in result.observations]
    drawn = result.observations[index]
    verdicts[index] = replace(drawn, secret=heaviest(drawn.secret), public=heaviest(drawn.public))
    return prove(replace(result, observations=tuple(verdicts)), progress=progress)


def _drawn(subject: Subject) -> int | None:
    """The worst observation with two sides to compare, or else the worst."""
    findings, model = subject.findings, subject.findings.model
    holds_qubits = model.attacker and not model.attacker_holds_bits
    if findings.question.classical or findings.engine != "states" or not holds_qubits:
        return None
    return min(subject.featured, key=lambda index: findings.observations[index].secret_only, default=None)


def zx_diagrams(subject: Subject) -> Markup | None:
    """The section with the drawn proofs; None without any."""
    index = _drawn(subject)
    if index is None:
        return None
    if subject.zx is None:
        return note("Left out: no ZX proofs were made.")
    model, verdict = subject.findings.model, subject.findings.observations[index]
    sides = {"secret": verdict.secret, "public": verdict.public}
    proofs = {name: _proof(model, subject.zx, index, name, side) for name, side in sides.items() if side}
    if not any(proofs.values()):
        return note("Left out: the worst observation has no proof that is small enough to draw.")
    return join(
        tag(
            "p",
            "For ",
            observation(verdict.observation),
            ": the diagram of one configuration of each side, and the normal form to which it rewrites. "
            "Equal states have equal normal forms, up to a scalar.",
        ),
        tag("div.proofs", (proof or note(f"The {name} side has no small proof.") for name, proof in proofs.items())),
        note(
            "Before rewriting, time runs to the right, the conjugate copy (*) lies below, and discarding a qubit joins "
            "the two. After it, bras are on the left and kets on the right. Dashed edges are Hadamard edges. "
            "Scalars are not drawn."
        ),
    )


def _proof(model: Model, zx: Json, index: int, name: str, side: Side) -> Markup | None:
    """The diagram before and after rewriting, of the side's heaviest term that has a small proof, if any has."""
    own = [entry for entry in zx["terms"] if (entry["observation"], entry["side"]) == (index, name)]
    small = [entry for entry in own if _steps(zx, entry) <= _STEPS]
    if not small:
        return None
    from ..zx.export import diagrams  # imports pyzx, which is slow

    entry = max(small, key=lambda entry: side.state[entry["term"]].weight)
    (proof,) = diagrams(model, {**zx, "terms": [entry]})
    term, mirror = side.state[entry["term"]], len(model.qubits) + 1
    lanes = dict(enumerate(model.qubits)) | {2 * mirror - i: f"{qubit}*" for i, qubit in enumerate(model.qubits)}
    return tag(
        f"div.proof.{name}",
        tag("h4", f"A {name} configuration, of probability {display(from_text(entry['probability']))}"),
        figure(
            _draw("ZX diagram before rewriting", proof.start, lanes, 24, 19),
            "Before: ",
            code(witnesses.describe(model, Run.parse(entry["run"], entry["masks"])) or "nothing fires"),
        ),
        figure(
            _draw("ZX diagram after rewriting", proof.end, dict(enumerate(model.attacker)), 36, 32),
            f"After {count(_steps(zx, entry), 'step')}: ",
            bra_ket(posteriors.state(model, term.stabilizers)),
            f", a term of weight {display(term.weight)} in the posterior",
        ),
    )


def _steps(zx: Json, entry: Json) -> int:
    return len(zx["proofs"][entry["proof"]]["steps"])


def _draw(description: str, graph: GraphS, lanes: Mapping[int, str], across: int, down: int) -> Markup:
    """A laid-out diagram as a picture."""
    names = {lane: phrases.clip(name, 15) for lane, name in lanes.items()}
    left = max(map(text_width, names.values())) + 18
    at = {v: (left + across * graph.row(v), 16 + down * graph.qubit(v)) for v in graph.vertices()}
    width, height = (max(lengths) + 14 for lengths in zip(*at.values(), strict=True))
    labels = (tag("text.tick.end", name, x=left - 12, y=16 + down * lane) for lane, name in names.items())
    return picture(description, width, height, tag("g.zx", labels, _shapes(graph, at)))


def _shapes(graph: GraphS, at: Mapping[int, tuple[float, float]]) -> Iterator[Markup]:
    """The edges and the spiders of a diagram whose vertices are `at` these positions."""
    from pyzx.utils import EdgeType, VertexType

    for kind, style in (EdgeType.SIMPLE, "wire"), (EdgeType.HADAMARD, "hadamard"):
        ends = sorted(graph.edge_st(edge) for edge in graph.edges() if graph.edge_type(edge) == kind)
        yield tag(f"path.{style}", d="".join("M{:.0f} {:.0f}L{:.0f} {:.0f}".format(*at[a], *at[b]) for a, b in ends))
    for vertex, (x, y) in at.items():
        if graph.type(vertex) != VertexType.BOUNDARY:
            yield tag("circle.z" if graph.type(vertex) == VertexType.Z else "circle.x", cx=x, cy=y, r=5)
            if phase := graph.phase(vertex):
                yield tag("text.phase", _PHASES[Fraction(str(phase))], x=x, y=y - 10)
