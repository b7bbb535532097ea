"""One way beside another: other tools, the other engine, and commands that verify many times."""

import json
import timeit
from collections.abc import Callable, Sequence
from functools import partial
from math import isclose
from pathlib import Path

import sympy

import spoqpn_ref
from spoqpn_ref.language.reader import plain_text
from spoqpn_ref.rationals import from_text

from .families import FAMILIES, NOISE, Case, alarms, chain, cutoff, has_leakage, repetition
from .processes import REPEATS, Timer, in_pairs, measure, once, output, unit
from .tables import at_most, header, row
from .whole_runs import AUDIT_RATIO, Bench

FORMULA_UNITS, ENFORCE_RATIO = 4, 100
PAIRS, CLOSE_PAIRS = 9, 41  # the second where the two are close

_RIVALS = Path(__file__).parent / "rivals"
_PAULIS = "--engine", "paulis"

LOOP_ROWS = (5, 2, 8, 1000), (5, 4, 30, 1000), (6, 3, 90, 2000)  # links, cut-off, the most units and MB
# The sizes at which the fastest engine is tried, with the engines that are within their limits there.
BOTH = "states", "paulis"
FASTEST_ROWS = [
    *(
        (family, size, BOTH)
        for family, size in (("calibration", 1000), ("rounds", 12), ("chain", 100), ("parallel", 50))
    ),
    *((family, size, BOTH) for family, size in (("retries", 50), ("noisy", 8), ("repetition", 5), ("switch", 8))),
    ("cutoff", 4, BOTH),
    ("wide", 64, ("states",)),
    ("noisy", 12, ("states",)),
    ("surface", 7, ("paulis",)),
]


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


def loops(bench: Bench) -> None:
    header("model", "nodes", "verify s", "units", "memory MB", "audit / verify", "Storm s", "Storm units")
    for links, slots, units, megabytes in LOOP_ROWS:
        case, storm = cutoff(links, slots), (_RIVALS / "storm_cutoff.py", str(links), str(slots))
        ours, theirs = bench.certify(case.model, "--no-zx"), measure("python", *storm).seconds
        leakage = ours.claims["leakage"]
        if not has_leakage(case, leakage) or from_text(output("python", *storm).strip()) != from_text(leakage["upper"]):
            raise SystemExit(f"cutoff {links} {slots}: the leakages differ")
        seconds = ours.verify.seconds
        row(
            f"cutoff {links} {slots}",
            f"{ours.nodes:,}",
            f"{seconds:.2f}",
            at_most(seconds / ours.unit, units),
            at_most(ours.verify.megabytes, megabytes),
            at_most(ours.audit.seconds / seconds, AUDIT_RATIO, stated=False),
            f"{theirs:.2f}",
            f"{theirs / unit():.2f}",
        )


def fastest(bench: Bench) -> None:
    header("model", "states s", "paulis s", "fastest s", "over twice the better plus a unit")
    for family, size, engines in FASTEST_ROWS:
        path = bench.write("model", FAMILIES[family](size).model)
        seconds = {
            engine: measure("spoqpn-ref", "verify", path, "--json", "--engine", engine, status=1).seconds
            for engine in (*engines, "fastest")
        }
        allowed = 2 * min(seconds[engine] for engine in engines) + unit()
        cells = (f"{seconds[engine]:.2f}" if engine in seconds else "a limit" for engine in (*BOTH, "fastest"))
        row(f"{family} {size}", *cells, at_most(seconds["fastest"] / allowed, 1))


def _race(
    case: Case, path: Path, options: Sequence[str], rival: Sequence[str | Path], pairs: int
) -> tuple[str, str, str]:
    if not isclose(from_text(output("python", *rival).strip()) ** 2, case.leakage_squared):
        raise SystemExit(f"{rival} gives another leakage")
    theirs, ours, ratio = in_pairs(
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
    row("chain 100", f"{seconds:.2f}", at_most(seconds / unit(), FORMULA_UNITS))


def enforcement(bench: Bench) -> None:
    path = bench.write("model", alarms(10).model)
    model = spoqpn_ref.load(path)
    repair = spoqpn_ref.enforce(model)
    controllable = len(model.architecture.controllable)
    header(f"alarms 10: {controllable} controllable, {len(repair.rounds)} rounds", "verify s", "enforce s", "ratio")
    whole = measure("spoqpn-ref", "verify", path, status=1).seconds, measure("spoqpn-ref", "enforce", path).seconds
    inside = in_pairs(_timer(spoqpn_ref.verify, model), _timer(spoqpn_ref.enforce, model), REPEATS)
    for title, (verify, enforce, ratio) in (
        ("whole processes", (*whole, whole[1] / whole[0])),
        ("inside the process", inside),
    ):
        row(title, f"{verify:.3f}", f"{enforce:.3f}", at_most(ratio, ENFORCE_RATIO))


def _timer(function: Callable[..., object], *arguments: object) -> Timer:
    def seconds_a_call() -> float:
        calls, seconds = timeit.Timer(partial(function, *arguments)).autorange()
        return seconds / calls

    return seconds_a_call
