"""Each speed-up of docs/architecture.md, switched off on a model that is small enough to finish without it."""

import gc
import time
from collections.abc import Collection, Iterable, Mapping
from contextlib import ExitStack, suppress
from itertools import count
from typing import Any, NamedTuple
from unittest.mock import patch

import spoqpn_ref
from spoqpn_ref.bitsets import bitset, members, union
from spoqpn_ref.endless.members import Member, Members
from spoqpn_ref.endless.nodes import Marking, Node
from spoqpn_ref.explore.components import reachable
from spoqpn_ref.explore.futures import Futures
from spoqpn_ref.explore.linear import ZERO, _solve_dense
from spoqpn_ref.explore.nodes import Search
from spoqpn_ref.explore.observations import Observation, Target
from spoqpn_ref.leakage.shrink import Shrinking
from spoqpn_ref.model.isomorphism import Shapes
from spoqpn_ref.model.pomset import Pomset
from spoqpn_ref.pullback.layout import Layout
from spoqpn_ref.pullback.programs import Residual
from spoqpn_ref.pullback.variants import Variant, Variants
from spoqpn_ref.quantum.stabilizers import Group
from spoqpn_ref.quantum.state import State

from .families import FAMILIES, Case
from .processes import in_pairs
from .tables import header, row
from .whole_runs import Bench

_STATES, _PAULIS = {"engine": "states"}, {"engine": "paulis"}
_POLICY = {"disable": ["reject"], "masks": {"depolarize": "9/10"}}
_REPAIRED = {"depth": "all", "epsilon": "1/20", "policy": _POLICY, "max_nodes": 50_000}


def ring(size: int) -> Case:
    """A long thin loop: a counter goes round unseen, until a coin ends it. The log does not tell where."""
    slot = {"from": "a", "to": "a", "if": "not ok", "do": f"COIN -> ok; SET (c + 1) % {size} -> c"}
    transitions = {"slot": slot, "done": {"from": "a", "if": "ok", "label": "done"}}
    registers = {"bits": ["ok"], "counters": {"c": f"0..{size}"}}
    return Case({"places": ["a"], "marked": ["a"], "secret": "c < 9", "transitions": transitions, **registers}, ZERO)


def _unmerged(search: Search[Any], *node: Any, number: Any = Search._number) -> Any:
    search._numbers.clear()
    return number(search, *node)


def _whole_state(state: State, _touched: int) -> tuple[tuple[int, ...], State]:
    return tuple(sorted([*(1 << bit for bit in members(state.zeros)), *state.entangled])), State(0, ())


def _own_columns(layout: Layout, _uses: object) -> dict[int, int]:
    net = layout._net
    names = dict.fromkeys(net.model.attacker + net.model.qubits + net.model.bits)
    return dict(zip(map(net.index.__getitem__, names), count()))


class _CopiedObservation(Observation):
    """Holds its own copy of all its events."""

    def __init__(self, *parts: Any) -> None:
        super().__init__(*parts)
        self.copy = self.pomset()


class _ListedPrefixes(Target):
    """Lists all its prefixes beforehand, and looks an observation up among them."""

    def __init__(self, pomset: Pomset, shapes: Shapes) -> None:
        super().__init__(pomset, shapes)
        pasts = list(map(bitset, pomset.predecessors()))

        def longer(prefix: int) -> list[int]:
            return [prefix | 1 << event for event, past in enumerate(pasts) if not past & ~prefix]

        self._prefixes = set(reachable([0], longer))

    def fill(self, filled: int, shape: int) -> int | None:
        more = super().fill(filled, shape)
        return more if more in self._prefixes else None


class _EveryEventKept(Members):
    """Gives each past event a mark of its own, above the transitions in its bypasses, so none is merged or dropped."""

    def _member(self, node: Node, pairs: Iterable[tuple[int, int]]) -> Member:
        pairs = list(pairs)
        mark = (self._everything + 1) * len(pairs)
        return super()._member(node, [(a, b) if a > self._everything else (a | mark, b | mark) for a, b in pairs])

    def _bypass_after(self, bypass: int, t: int, marking: Marking) -> int:
        return super()._bypass_after(bypass & self._everything, t, marking) | bypass & ~self._everything


class _Unshrunk(Shrinking):
    """Leaves the difference on all the attacker's qubits, as one block."""

    def __init__(self, _common: Group, frames: Collection[Group]) -> None:
        self.r, self.c = (union(map(union, frames)).bit_length() - 1) // 2, 0
        self.size, self.count = 2**self.r, 1

    def image(self, pauli: int) -> int:
        return pauli


def _own_residual(variants: Variants, variant: Variant, shared: Any = Variants.residual) -> Residual:
    """A program of its own for each value of the counters, as if they had been put into it as constants."""
    residual = shared(variants, variant)
    return Residual(residual.name, residual.instructions, residual.written, residual.known)


def _all_dense(inflow: Mapping[int, Any], columns: Mapping[int, Any], *_: object, **__: object) -> object:
    return _solve_dense(inflow, columns)


class Ablation(NamedTuple):
    title: str
    family: str
    size: int
    options: Mapping[str, Any]
    without: Mapping[str, object]  # what to put in the place of each of these names within spoqpn_ref


ABLATIONS = [
    Ablation("merging", "chain", 2, _STATES, {"explore.nodes.Search._number": _unmerged}),
    Ablation("forgetting", "chain", 2, _STATES, {"explore.firing.Firings._dying": lambda *_: 0}),
    Ablation("one order", "parallel", 4, _PAULIS, {"explore.reduction.Reduction.choose": lambda *given: given[3]}),
    Ablation("just before it is needed", "parallel", 3, _STATES, {"explore.indexed_net.by_demand": lambda ts, _: ts}),
    Ablation("shared events", "calibration", 1000, _STATES, {"explore.observations.Observation": _CopiedObservation}),
    Ablation("matching by shape", "parallel", 14, _PAULIS, {"explore.observations.Target": _ListedPrefixes}),
    Ablation("tensor factors", "chain", 30, _STATES, {"quantum.state.State.split": _whole_state}),
    Ablation("mending what may fire", "chain", 200, _PAULIS, {"explore.futures.Futures._find": Futures._anew}),
    Ablation("ensembles", "repetition", 4, _STATES, {"quantum.instrument._MANY": 10**9}),
    Ablation("the forecast", "surface", 3, {}, {"explore.forecast._HARMLESS": 10**9}),
    Ablation("batches", "surface", 5, _PAULIS, {"pullback.batch._BATCH": 1}),
    Ablation("shared columns", "chain", 300, _PAULIS, {"pullback.layout.Layout._allocate": _own_columns}),
    Ablation(
        "counters first",
        "cutoff",
        4,
        _PAULIS,
        {"pullback.variants.Variants.residual": _own_residual, "pullback.steering.form": lambda residual, _: residual},
    ),
    Ablation("late rotations", "layer", 12, _PAULIS, {"pullback.compiler._just_in_time": iter}),
    Ablation("amplitudes", "toffolis", 9, _PAULIS, {"pullback.adjoints._PATIENCE": 10**9}),
    Ablation("lumping", "cutoff", 5, _PAULIS, {"explore.linear._ROUNDS": 0}),
    Ablation("sparse elimination", "ring", 1000, _STATES, {"explore.linear._eliminate": _all_dense}),
    Ablation("shrinking", "noisy", 6, _STATES, {"leakage.blocks.Shrinking": _Unshrunk}),
    Ablation("bypasses", "rounds", 1, _REPAIRED, {"endless.survey.Members": _EveryEventKept}),
]


def ablations(_: Bench) -> None:
    header("without", "model", "CPU s with it", "CPU s without", "ratio")
    for each in ABLATIONS:
        measure(each)


def measure(ablation: Ablation, pairs: int = 3) -> None:
    model = spoqpn_ref.build((FAMILIES | {"ring": ring})[ablation.family](ablation.size).model)
    leakages: list[object] = []  # of each run; None at a limit

    def seconds(without: Mapping[str, object]) -> float:
        with ExitStack() as patches:
            for name, plain in without.items():
                patches.enter_context(patch(f"spoqpn_ref.{name}", plain))
            gc.collect()
            start, leakage = time.process_time(), None
            with suppress(spoqpn_ref.LimitError):
                leakage = spoqpn_ref.verify(model, **ablation.options).to_json()["leakage"]
            leakages.append(leakage)
            return time.process_time() - start

    seconds({})  # loads what it needs
    quick, slow, ratio = in_pairs(lambda: seconds({}), lambda: seconds(ablation.without), pairs)
    if not leakages[0] or any(each not in (leakages[0], None) for each in leakages):
        raise SystemExit(f"without {ablation.title}, the leakage is another")
    gain = f"{ratio:.1f}" if leakages[-1] else "meets the limit"
    row(ablation.title, f"{ablation.family} {ablation.size}", f"{quick:.3f}", f"{slow:.3f}", gain)
