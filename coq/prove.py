"""Builds the proofs, checks what they assume, and checks that the auditor ships the kernel that they are about."""

import argparse
import json
import os
import re
import shutil
import subprocess
import sys
from concurrent.futures import Future, ThreadPoolExecutor
from graphlib import TopologicalSorter
from pathlib import Path

from .print_python import Printer

SOURCES = Path(__file__).resolve().parent
ROOT = SOURCES.parent
BUILD = ROOT / "build" / "coq"
KERNEL = ROOT / "auditor" / "spoqpn_audit" / "kernel" / "generated.py"
SAMPLES = ROOT / "tests" / "auditor" / "kernel_samples.py"
# The kernel's theorem, and one that ties the definition's leakage to the trace distance.
THEOREMS = {"Kernel": "check_sound", "Helstrom": "distance_is_trace_distance"}
# Those of Coq's standard real numbers.
AXIOMS = {"sig_forall_dec", "sig_not_dec", "functional_extensionality_dep"}
HEADER = '''"""GENERATED from coq/{} by `python3 run.py prove --update`. Do not edit."""
# ruff: noqa
# mypy: ignore-errors
# fmt: off
from {} import native
'''


def run(*command: str | Path) -> str:
    """The output of a command in the build folder, which must succeed."""
    done = subprocess.run(command, cwd=BUILD, capture_output=True, text=True, encoding="utf-8", check=False)
    if done.returncode:
        sys.exit(f"{' '.join(map(str, command))} failed:\n{done.stdout}{done.stderr}")
    return done.stdout + done.stderr


def coq(program: str, *arguments: str) -> str:
    """Runs one of Coq's programs on the files in the build folder."""
    return run(program, "-Q", ".", "Spoqpn", *arguments)


def build(sources: dict[str, str]) -> None:
    """Compiles each file that is out of date, as soon as those that it needs are done."""
    BUILD.mkdir(parents=True, exist_ok=True)
    for path in BUILD.glob("*.v"):
        if path.read_text(encoding="utf-8") != sources.get(path.stem):
            path.with_suffix(".vo").unlink(missing_ok=True)
            path.unlink()
    for name, text in sources.items():
        (BUILD / f"{name}.v").write_text(text, encoding="utf-8")
    rules = re.findall(r"^(\w+)\.vo .*:(.*)", coq("coqdep", *(f"{name}.v" for name in sources)), re.MULTILINE)
    needs = {name: re.findall(r"(\w+)\.vo", needed) for name, needed in rules}
    jobs: dict[str, Future[None]] = {}

    def compile_file(name: str) -> None:
        for needed in needs[name]:
            jobs[needed].result()
        own, *others = (BUILD / f"{each}.vo" for each in [name, *needs[name]])
        if own.exists() and all(other.stat().st_mtime_ns < own.stat().st_mtime_ns for other in others):
            return
        print(f"coqc {name}.v\n{coq('coqc', '-q', '-noglob', f'{name}.v')}", end="", flush=True)

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for name in TopologicalSorter(needs).static_order():
            jobs[name] = pool.submit(compile_file, name)
    for job in jobs.values():
        job.result()


def check_assumptions(file: str, theorem: str) -> None:
    """Prints all that a theorem assumes, and fails on anything but AXIOMS."""
    (BUILD / "Assumptions.v").write_text(f"From Spoqpn Require Import {file}. Print Assumptions {theorem}.")
    report = coq("coqc", "-q", "Assumptions.v")
    print(f"\nPrint Assumptions {theorem}.\n{report}", flush=True)
    assumed = {line.split()[0].rpartition(".")[2] for line in report.splitlines() if line[:1].strip()}
    if others := assumed - AXIOMS - {"Axioms:"}:
        sys.exit(f"{theorem} also assumes: {', '.join(sorted(others))}")


def record_fields(sources: dict[str, str]) -> dict[str, list[str]]:
    """The names of each record's fields, which the extraction does not have."""
    text = re.sub(r"\(\*.*?\*\)", "", "".join(sources.values()), flags=re.DOTALL)
    records = re.findall(r"^Record (\w+)[^{]*:= \{(.*?)\}\.", text, re.DOTALL | re.MULTILINE)
    return {name: [field.split()[0] for field in fields.split(";")] for name, fields in records}


def generated(folder: Path, sources: dict[str, str]) -> dict[Path, str]:
    """The Python files that the extractions in a folder give."""
    sys.setrecursionlimit(10_000)
    texts = [(folder / name).read_text(encoding="utf-8") for name in ("kernel.json", "samples.json")]
    used, sampled = (set(re.findall(r'"name": "([^"]*\{0\}[^"]*)"', text)) for text in texts)
    if untested := used - sampled:
        sys.exit(f"Samples.v does not test {', '.join(sorted(untested))}")
    kernel, samples = (Printer(json.loads(text)["declarations"]) for text in texts)
    lines = [*kernel.functions("check", "explain"), *kernel.signature("check", record_fields(sources))]
    return {
        KERNEL: HEADER.format("Extract.v", ".") + "\n".join(lines) + "\n",
        SAMPLES: HEADER.format("Samples.v", "spoqpn_audit.kernel")
        + "\n".join(samples.functions("recomputed", "computed"))
        + "\n",
    }


def check_repeater() -> None:
    """Has Coq itself check the claims of a bundle, as a reviewer would who trusts neither extraction nor Python."""
    run(
        sys.executable,
        "-I",
        "-S",
        ROOT / "auditor",
        ROOT / "certificates" / "repeater-formal.json",
        "--coq",
        "Repeater.v",
    )
    coq("coqc", "-q", "Repeater.v")
    check_assumptions("Repeater", "claims_are_true")


def main() -> None:
    parser = argparse.ArgumentParser(prog="run.py prove", description=__doc__)
    parser.add_argument("--update", action="store_true", help="write the generated files anew")
    update = parser.parse_args().update
    if not shutil.which("coqc"):
        sys.exit("this needs Coq 8.16, such as Debian's package coq")
    sources = {path.stem: path.read_text(encoding="utf-8") for path in sorted(SOURCES.glob("*.v"))}
    build(sources)
    for file, theorem in THEOREMS.items():
        check_assumptions(file, theorem)
    for path, text in generated(BUILD, sources).items():
        if update:
            path.write_text(text, encoding="utf-8", newline="\n")
        elif not path.exists() or path.read_text(encoding="utf-8") != text:
            sys.exit(f"{path.relative_to(ROOT)} is not what Coq extracts; `run.py prove --update` writes it anew")
    with ThreadPoolExecutor() as pool:
        recheck = pool.submit(coq, "coqchk", "-silent", *(f"Spoqpn.{file}" for file in THEOREMS))
        check_repeater()
        print("coqchk", *THEOREMS, flush=True)
        recheck.result()
    print(f"The theorem is proved, and the auditor's kernel is its extraction. The compiled files are in {BUILD}")


if __name__ == "__main__":
    main()
