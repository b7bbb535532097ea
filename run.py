#!/usr/bin/env python3
"""Sets up a virtual environment in this folder, and then runs the demo, the tests or the benchmarks in it.

`prove` checks the kernel's proofs instead, and needs only Coq.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = Path(os.environ.get("SPOQPN_VENV", ROOT / ".venv")).resolve()
PROGRAMS = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("task", choices=["demo", "test", "bench", "prove"])
    parser.add_argument("options", nargs=argparse.REMAINDER, help="for pytest, the benchmarks or the proofs")
    args = parser.parse_args()
    if sys.version_info[:2] < (3, 11):  # noqa: UP036 (this file is what an older Python meets first)
        sys.exit("spoqpn-ref needs Python 3.11 or later")
    if args.task == "prove":
        return subprocess.call([sys.executable, "-m", "coq.prove", *args.options], cwd=ROOT)
    install({"demo": "", "test": "[dev]", "bench": "[bench]"}[args.task])
    if args.task == "test":
        return call("python", "-m", "pytest", "-n", "auto", "--dist", "worksteal", *args.options)
    return demo() if args.task == "demo" else call("python", "-m", "benchmarks", *args.options)


def install(extras: str) -> None:
    """Installs again only when the project's requirements have changed."""
    stamp, wanted = ENVIRONMENT / f"installed{extras}", (ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)
    if stamp.exists() and stamp.read_bytes() == wanted:
        return
    print(f"Installing into {ENVIRONMENT} ...", flush=True)
    venv.create(ENVIRONMENT, with_pip=True, symlinks=os.name != "nt")
    if call("python", "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--editable", f".{extras}"):
        sys.exit("the installation failed; see pip's messages above")
    stamp.write_bytes(wanted)


def demo() -> int:
    """Verifies the paper's repeater, which leaks, and has the auditor check the proof."""
    model = ROOT / "spoqpn_ref" / "examples" / "repeater.toml"
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, model.name).write_bytes(model.read_bytes())
        for status, command in (
            (1, ["spoqpn-ref", "verify", model.name, "--emit-cert", "--formal"]),
            (0, ["spoqpn-audit", "bundle.json", "--model", model.name, "--formal"]),
        ):
            print(f"\n$ {' '.join(command)}", flush=True)
            if call(*command, folder=Path(folder)) != status:
                return 1
    print(f"\nBoth commands are in {PROGRAMS}")
    return 0


def call(program: str, *arguments: str, folder: Path = ROOT) -> int:
    return subprocess.call([PROGRAMS / program, *arguments], cwd=folder)


if __name__ == "__main__":
    sys.exit(main())
