"""Each speed-up of docs/architecture.md, switched off on a model that is small enough to finish without it."""

import gc
import time
from itertools import count
from typing import Any, NamedTuple
from unittest.mock import patch

import spoqpn_ref
from spoqpn_ref.bitsets import members
from spoqpn_ref.explore.futures import Futures
from spoqpn_ref.explore.nodes import Search
from spoqpn_ref.pullback.layout import Layout
from spoqpn_ref.quantum.state import State

from .families import FAMILIES
from .tables import header, row
from .whole_runs import Bench


def _unmerged(search: Search[Any], *node: Any, number: Any = Search._number) -> Any:
    search._numbers.clear()
    return number(search, *node)


def _whole_state(state: State, _touched: int) -> tuple[tuple[int, ...], State]:
    return tuple(sorted([*(1 << bit for bit in members(state.zeros)), *state.entangled])), State(0, ())


def _own_columns(layout: Layout, _uses: object) -> dict[int, int]:
    net = layout._net
    names = dict.fromkeys(net.model.attacker + net.model.qubits + net.model.bits)
    return dict(zip(map(net.index.__getitem__, names), count()))


class Ablation(NamedTuple):
    title: str
    family: str
    size: int
    engine: str | None
    target: str  # within spoqpn_ref
    without: object


ABLATIONS = [
    Ablation("merging", "chain", 2, "states", "explore.nodes.Search._number", _unmerged),
    Ablation("forgetting", "chain", 2, "states", "explore.firing.Firings._dying", lambda *_: 0),
    Ablation("one order", "parallel", 4, "paulis", "explore.reduction.Reduction.choose", lambda *given: given[3]),
    Ablation("just before it is needed", "parallel", 3, "states", "explore.indexed_net.by_demand", lambda ts, _: ts),
    Ablation("tensor factors", "chain", 30, "states", "quantum.state.State.split", _whole_state),
    Ablation("mending what may fire", "chain", 200, "paulis", "explore.futures.Futures._find", Futures._anew),
    Ablation("ensembles", "repetition", 4, "states", "quantum.instrument._MANY", 10**9),
    Ablation("the forecast", "surface", 3, None, "explore.forecast._HARMLESS", 10**9),
    Ablation("batches", "surface", 5, "paulis", "pullback.batch._BATCH", 1),
    Ablation("shared columns", "chain", 300, "paulis", "pullback.layout.Layout._allocate", _own_columns),
    Ablation("late rotations", "layer", 12, "paulis", "pullback.compiler._just_in_time", iter),
    Ablation("amplitudes", "toffolis", 9, "paulis", "pullback.adjoints._PATIENCE", 10**9),
    Ablation("lumping", "cutoff", 5, "paulis", "explore.linear._ROUNDS", 0),
]


def ablations(_: Bench) -> None:
    header("without", "model", "CPU s with it", "CPU s without", "ratio")
    for each in ABLATIONS:
        measure(each)


def measure(ablation: Ablation) -> None:
    model = spoqpn_ref.build(FAMILIES[ablation.family](ablation.size).model)

    def run() -> tuple[float, object]:
        gc.collect()
        start = time.process_time()
        leakage = spoqpn_ref.verify(model, engine=ablation.engine).to_json()["leakage"]
        return time.process_time() - start, leakage

    run()  # loads what it needs
    quick, leakage = run()
    with patch(f"spoqpn_ref.{ablation.target}", ablation.without):
        slow, same = run()
    if same != leakage:
        raise SystemExit(f"without {ablation.title}, the leakage is another")
    row(ablation.title, f"{ablation.family} {ablation.size}", f"{quick:.3f}", f"{slow:.3f}", f"{slow / quick:.1f}")
