"""Whole runs of the two commands, each checked against its closed form."""

import json
from pathlib import Path
from typing import Any, NamedTuple

from .families import FAMILIES, Table, automaton, has_leakage, rounds
from .processes import Cost, measure, unit
from .tables import at_most, header, row

AUDIT_RATIO, BUNDLE_MB = 10, 20
MEMORY_MB = {"states": 1000, "paulis": 500}
NO_ZX = ("--no-zx",)
STATES, PAULIS = (*NO_ZX, "--engine", "states"), (*NO_ZX, "--engine", "paulis")

Row = tuple[str, int, tuple[str, ...], float | None]  # a family, a size, options, and the most units for `verify`

STATES_ROWS: list[Row] = [
    ("calibration", 12, NO_ZX, 0.5),
    ("calibration", 100, NO_ZX, None),
    ("calibration", 1000, NO_ZX, 2.5),
    ("rounds", 12, NO_ZX, 2.5),
    ("wide", 64, NO_ZX, 2.5),
    ("chain", 30, NO_ZX, None),
    ("chain", 100, NO_ZX, 8),
    ("chain", 300, NO_ZX, None),
    ("parallel", 10, NO_ZX, None),
    ("parallel", 50, NO_ZX, 8),
    ("parallel", 100, NO_ZX, None),
    ("retries", 50, NO_ZX, None),
    ("noisy", 12, NO_ZX, 8),
    ("switch", 8, STATES, 10),
    ("chain", 20, (), 15),
]
PAULIS_ROWS: list[Row] = [
    ("surface", 3, NO_ZX, 2),
    ("surface", 5, NO_ZX, 2),
    ("surface", 7, NO_ZX, 5),
    ("repetition", 25, NO_ZX, 2),
    ("chain", 100, PAULIS, 1.5),
    ("chain", 1000, PAULIS, 12),
    ("parallel", 50, PAULIS, 3),
    ("parallel", 500, PAULIS, None),
    ("retries", 50, PAULIS, None),
    ("switch", 8, PAULIS, 10),
    ("toffolis", 11, NO_ZX, 30),
    ("layer", 60, NO_ZX, None),
]


class Measured(NamedTuple):
    claims: dict[str, Any]
    engine: str
    nodes: int
    verify: Cost
    unit: float
    audit: Cost
    bundle_megabytes: float


class Bench:
    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def write(self, name: str, content: Table) -> Path:
        path = self.folder / f"{name}.json"
        path.write_text(json.dumps(content))
        return path

    def certify(self, model: Table, *options: str | Path, status: int = 1) -> Measured:
        path = self.folder / "bundle.json"
        verify = measure(
            "spoqpn-ref", "verify", self.write("model", model), *options, "--emit-cert", path, status=status
        )
        beside, bundle = unit(), json.loads(path.read_bytes())
        evidence = bundle["evidence"]
        nodes = len(evidence.get("endless", {}).get("nodes") or evidence["graph"]["nodes"])
        engine, audit = bundle["question"].get("engine", "states"), measure("spoqpn-audit", path)
        return Measured(bundle["claims"], engine, nodes, verify, beside, audit, path.stat().st_size / 10**6)

    def report(self, title: str, each: Measured, units: float | None) -> None:
        row(
            title,
            f"{each.nodes:,}",
            f"{each.verify.seconds:.2f}",
            at_most(each.verify.seconds / each.unit, units),
            at_most(each.audit.seconds / each.verify.seconds, AUDIT_RATIO, stated=False),
            at_most(max(each.verify.megabytes, each.audit.megabytes), MEMORY_MB[each.engine], stated=False),
            at_most(each.bundle_megabytes, BUNDLE_MB, stated=False),
        )


def states(bench: Bench) -> None:
    _families(bench, "states", STATES_ROWS)


def paulis(bench: Bench) -> None:
    _families(bench, "paulis", PAULIS_ROWS)


def _families(bench: Bench, engine: str, rows: list[Row]) -> None:
    _header()
    costs = {}
    for family, size, options, units in rows:
        case = FAMILIES[family](size)
        each = bench.certify(case.model, *options)
        if not has_leakage(case, each.claims["leakage"]):
            raise SystemExit(f"{family} {size}: the leakage {each.claims['leakage']} is not the closed form")
        if each.engine != engine:
            raise SystemExit(f"{family} {size}: the engine is not {engine}")
        bench.report(f"{family} {size}" + ("" if options else ", with ZX"), each, units)
        costs[family, size] = each.verify
    _growth(costs, 12)


def endless(bench: Bench) -> None:
    _header()
    costs = {}
    for size, units in (5_000, 5), (50_000, None):
        model, shortest = automaton(size)
        each = bench.certify(model, "--classical", "--depth", "all")
        if [len(verdict["events"]) for verdict in each.claims["observations"]] != [shortest]:
            raise SystemExit(f"automaton {size}: the shortest violation has not {shortest} events")
        bench.report(f"automaton {size}", each, units)
        costs["automaton", size] = each.verify
    policy = bench.write("policy", {"disable": ["reject"], "masks": {"depolarize": "9/10"}})
    options = "--no-zx", "--depth", "all", "--epsilon", "1/20", "--policy", policy
    bench.report("repaired repeater", bench.certify(rounds(1).model, *options, status=0), 1.5)
    _growth(costs, 15)


def _header() -> None:
    header("model", "nodes", "verify s", "units", "audit / verify", "memory MB", "bundle MB")


def _growth(costs: dict[tuple[str, int], Cost], most: float) -> None:
    header("ten times the size", "time", "memory")
    for (family, size), small in costs.items():
        if large := costs.get((family, 10 * size)):
            row(f"{family} {size} to {10 * size}", *(at_most(b / a, most) for a, b in zip(small, large, strict=True)))
