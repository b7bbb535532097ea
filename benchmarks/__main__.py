"""Runs the benchmarks, checks each answer against its closed form, and prints the tables of docs/benchmarks.md."""

import argparse
import platform
import tempfile
from pathlib import Path

from .ablations import ablations
from .comparisons import enforcement, fastest, formula, loops, rivals
from .kernel import kernel
from .processes import unit
from .whole_runs import Bench, endless, paulis, states

TABLES = {
    "states": states,
    "paulis": paulis,
    "rivals": rivals,
    "loops": loops,
    "fastest": fastest,
    "endless": endless,
    "kernel": kernel,
    "ablations": ablations,
    "formula": formula,
    "enforcement": enforcement,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tables", nargs="*", metavar="TABLE", help=f"of {', '.join(TABLES)}; by default all")
    names = parser.parse_args().tables or list(TABLES)
    if unknown := [name for name in names if name not in TABLES]:
        parser.error(f"no table {unknown[0]}; there are {', '.join(TABLES)}")
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(Path(folder))
        print(f"Python {platform.python_version()} on {platform.machine()}; one unit is {unit():.2f} s just now.")
        for name in names:
            print(f"\n## {name}")
            TABLES[name](bench)


if __name__ == "__main__":
    main()
