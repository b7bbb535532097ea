"""One way beside another: other tools, the paper's baseline, and commands that verify many times."""

import json
import timeit
from collections.abc import Callable, Sequence
from functools import partial
from math import isclose
from pathlib import Path
from statistics import median

import sympy

import spoqpn_ref
from proofs_tests.dense.simulator import simulate
from spoqpn_ref.language.reader import plain_text
from spoqpn_ref.rationals import from_text

from .families import NOISE, Case, alarms, calibration, chain, repetition
from .processes import REPEATS, measure, once, output
from .tables import at_most, header, row
from .whole_runs import Bench

FORMULA_UNITS, ENFORCE_RATIO, GAIN = 4, 100, 1000
PAIRS, CLOSE_PAIRS = 9, 41  # the second where the two are close

Timer = Callable[[], float]

_RIVALS = Path(__file__).parent / "rivals"
_PAULIS = "--engine", "paulis"


def rivals(bench: Bench) -> None:
    header("model", "rival", "its s", "our s", "ratio")
    for size, pairs in (100, CLOSE_PAIRS), (300, PAIRS), (1000, 3):
        case, storm = chain(size), (_RIVALS / "storm_chain.py", str(size))
        plain = json.loads(plain_text(spoqpn_ref.build(case.model), "json"))
        for title, model in (f"chain {size}", plain), (f"chain {size}, as a template", case.model):
            row(title, "Storm", *_race(case, bench.write("model", model), _PAULIS, storm, pairs))
    for size in 3, 5:
        case = repetition(size)
        path = bench.write("model", case.model)
        for title, options in (f"repetition {size}", _PAULIS), (f"repetition {size}, with no option", ()):
            row(title, "Aer", *_race(case, path, options, (_RIVALS / "aer_memory.py", path), PAIRS))


def _race(
    case: Case, path: Path, options: Sequence[str], rival: Sequence[str | Path], pairs: int
) -> tuple[str, str, str]:
    if not isclose(from_text(output("python", *rival).strip()) ** 2, case.leakage_squared):
        raise SystemExit(f"{rival} gives another leakage")
    theirs, ours, ratio = _in_pairs(
        lambda: once("python", *rival).seconds,
        lambda: once("spoqpn-ref", "verify", path, *options, status=1).seconds,
        pairs,
    )
    return f"{theirs:.2f}", f"{ours:.2f}", at_most(ratio, 1)


def formula(bench: Bench) -> None:
    case = chain(100)
    path = bench.write("model", case.model)
    found = spoqpn_ref.formula(spoqpn_ref.load(path), "p").to_json()["leakage"]
    if sympy.sympify(found).subs("p", NOISE) ** 2 != case.leakage_squared:
        raise SystemExit(f"the formula {found} is not the closed form")
    seconds = measure("spoqpn-ref", "formula", path, "--in", "p").seconds
    header("`formula --in p`", "s", "units")
    row("chain 100", f"{seconds:.2f}", at_most(seconds / bench.unit, FORMULA_UNITS))


def enforcement(bench: Bench) -> None:
    path = bench.write("model", alarms(10).model)
    model = spoqpn_ref.load(path)
    repair = spoqpn_ref.enforce(model)
    controllable = len(model.architecture.controllable)
    header(f"alarms 10: {controllable} controllable, {len(repair.rounds)} rounds", "verify s", "enforce s", "ratio")
    whole = measure("spoqpn-ref", "verify", path, status=1).seconds, measure("spoqpn-ref", "enforce", path).seconds
    inside = _in_pairs(_timer(spoqpn_ref.verify, model), _timer(spoqpn_ref.enforce, model), REPEATS)
    for title, (verify, enforce, ratio) in (
        ("whole processes", (*whole, whole[1] / whole[0])),
        ("inside the process", inside),
    ):
        row(title, f"{verify:.3f}", f"{enforce:.3f}", at_most(ratio, ENFORCE_RATIO))


def table_one(_: Bench) -> None:
    header("m", "engine ms", "interleaving, dense ms", "gain")
    for m in 0, 4, 8, 12:
        model = spoqpn_ref.build(calibration(m).model)
        (expected,) = simulate(model, model.question).rows
        if not isclose(expected.leakage, 0.5) or str(spoqpn_ref.verify(model).leakage) != "1/2":
            raise SystemExit(f"m = {m}: the leakage is not 1/2")
        work = _timer(spoqpn_ref.verify, model), _timer(simulate, model, model.question)
        engine, dense, gain = _in_pairs(*work, PAIRS if m == 12 else 3)
        target = f" (≥ {GAIN:,})" + " MISSED" * (gain < GAIN) if m == 12 else ""
        row(str(m), f"{1000 * engine:.1f}", f"{1000 * dense:,.0f}", f"{gain:,.0f}{target}")


def _timer(function: Callable[..., object], *arguments: object) -> Timer:
    def seconds_a_call() -> float:
        calls, seconds = timeit.Timer(partial(function, *arguments)).autorange()
        return seconds / calls

    return seconds_a_call


def _in_pairs(first: Timer, second: Timer, pairs: int) -> tuple[float, float, float]:
    """The medians of both times and of their ratio. Timed in turn, both see the machine at the same speed."""
    samples = [(first(), second()) for _ in range(pairs)]
    return median(a for a, _ in samples), median(b for _, b in samples), median(b / a for a, b in samples)
