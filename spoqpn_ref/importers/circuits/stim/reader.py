"""A Stim file as a flat list of the instructions that do something, read by Stim's own parser."""

import re
from pathlib import Path

import stim

from ....errors import InputError, LimitError
from ....language.files import read_text
from ....language.wording import printable, quote, shorten
from ....limits import MAX_QUBITS

MAX_TARGETS = 100_000  # of all instructions, once REPEAT blocks are unrolled
MAX_NESTING = 100

PARITIES = frozenset(("DETECTOR", "OBSERVABLE_INCLUDE"))

_NO_EFFECT = frozenset(("QUBIT_COORDS", "SHIFT_COORDS", "TICK", "I_ERROR", "II_ERROR"))
_GATE_TAG = re.compile(r"(T(_DAG)?(:.*)?|(R_\w+|U3?)\s*\(.*)", re.DOTALL)
_TAG_OR_COMMENT = re.compile(r"\[[^\]\n]*\]?|#.*")


def read_file(path: Path, with_parities: bool) -> tuple[stim.Circuit, list[stim.CircuitInstruction], dict[str, bool]]:
    """The file's circuit, its flat list of instructions, and for each of its tags whether that names a gate.

    Detectors and observables are left out of the list unless they are wanted, as they count towards the limit.
    """
    # Stim 1.16 allocates without end if the text stops within a tag, hence the last line end.
    text = re.sub(r"[^\S\n]", " ", read_text(path)) + "\n"
    _check_nesting(path, text)
    try:
        circuit = stim.Circuit(text)
    except (ValueError, IndexError) as error:
        raise _syntax_error(path, text, error) from error
    if circuit.num_qubits > MAX_QUBITS:
        raise LimitError(f"{path}: has {circuit.num_qubits:,} qubits, past the limit of {MAX_QUBITS:,}; renumber them")
    if with_parities and circuit.num_observables > MAX_TARGETS:
        raise LimitError(f"{path}: has more than {MAX_TARGETS:,} observables; renumber them")
    tags: dict[str, bool] = {}
    instructions, _ = _unroll(path, circuit, _NO_EFFECT if with_parities else _NO_EFFECT | PARITIES, tags)
    return circuit, instructions, tags


def tagged(instruction: stim.CircuitInstruction) -> str:
    """An instruction's name with its tag, such as `S[T]`."""
    return f"{instruction.name}[{shorten(instruction.tag)}]"


def names_a_gate(instruction: stim.CircuitInstruction) -> bool:
    """Whether it is a gate whose tag makes it another one to tsim, or looks as if it should."""
    return bool(_GATE_TAG.fullmatch(instruction.tag) and stim.gate_data(instruction.name).is_unitary)


def _unroll(
    path: Path, block: stim.Circuit, left_out: frozenset[str], tags: dict[str, bool]
) -> tuple[list[stim.CircuitInstruction], int]:
    """The block's instructions and the number of their targets. Its tags are added to `tags`."""
    instructions: list[stim.CircuitInstruction] = []
    targets = 0
    for item in block:
        if isinstance(item, stim.CircuitRepeatBlock):
            body, size = _unroll(path, item.body_copy(), left_out, tags)
            times = item.repeat_count if body else 0
        else:
            if item.tag:
                tags[tagged(item)] = names_a_gate(item)
            body, size, times = [item], len(item.targets_copy()) or 1, int(item.name not in left_out)
        targets += size * times
        if targets > MAX_TARGETS:
            raise LimitError(
                f"{path}: has more than {MAX_TARGETS:,} targets once its REPEAT blocks are unrolled; use fewer rounds"
            )
        instructions += body * times
    return instructions, targets


def _check_nesting(path: Path, text: str) -> None:
    """Refuses blocks that are nested so deeply that Stim's parser would overflow the stack."""
    depth = 0
    for brace in re.findall("[{}]", _TAG_OR_COMMENT.sub("", text)):
        depth += 1 if brace == "{" else -1
        if depth > MAX_NESTING:
            raise LimitError(f"{path}: REPEAT blocks are nested more than {MAX_NESTING} deep; merge some")


def _syntax_error(path: Path, text: str, error: Exception) -> InputError:
    """Words Stim's error. It names no line, so this finds the first that gives the same error alone."""
    cause = printable(" ".join(str(error).split())[:300])
    # Stim's message quotes one byte of a longer character, and some releases of Python then drop the whole message.
    if isinstance(error, UnicodeDecodeError) or not cause:
        cause = "a character outside ASCII stands outside a comment or a tag"
    for number, line in enumerate(text.split("\n"), 1):
        opens_block = "{" in _TAG_OR_COMMENT.sub("", line)
        try:
            stim.Circuit(line + ("\n}\n" if opens_block else "\n"))
        except (ValueError, IndexError) as alone:
            if str(alone) == str(error) and line.strip() != "}":
                return InputError(f"{path}:{number}: Stim cannot read {quote(line.strip())}: {cause}")
    return InputError(f"{path}: Stim cannot read it: {cause}")
