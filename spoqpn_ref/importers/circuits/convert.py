"""Two circuits as a hidden choice: can the holder of some qubits and results tell which one ran?"""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from pathlib import Path
from typing import NamedTuple, Protocol

from ...errors import InputError
from ...language.wording import printable, quote
from ..draft import Draft, DraftTransition
from ..names import some

PLACES = ("start", "ran", "finish")

_RANGE = re.compile(r"(\D*)([0-9]{1,5})\.\.\1?([0-9]{1,5})(\]?)")


class CircuitProgram(NamedTuple):
    """A circuit in the model language, with the bits that it uses."""

    lines: list[str]
    bits: list[str]
    warnings: list[str]


class ImportedCircuit(Protocol):
    """A file that has been read. Its program comes second, as it depends on what the attacker holds of both files."""

    path: Path
    qubits: list[str]
    registers: dict[str, list[str]]  # the model's names for each word that --attacker may have
    summary: str  # of those words

    def program(self, view: Collection[str]) -> CircuitProgram:
        """The circuit as a program that leaves the results in the attacker's view in their bits."""


def attacker_words(values: Sequence[str]) -> list[str]:
    """The words of --attacker, with ranges such as `D0..7` and `q[1..3]` written out."""
    words = []
    for word in " ".join(values).replace(",", " ").split():
        span = _RANGE.fullmatch(word)
        if span and int(span[2]) <= int(span[3]):
            words += [f"{span[1]}{index}{span[4]}" for index in range(int(span[2]), int(span[3]) + 1)]
        else:
            words.append(word)
    return words


def hidden_choice(circuits: Sequence[ImportedCircuit], attacker: Sequence[str]) -> Draft:
    """The model of a choice between the public circuit and the secret one, which does nothing if there is none."""
    view = _view(circuits, attacker)
    programs = [circuit.program(frozenset(view)) for circuit in circuits]
    texts = ["".join(f"{line}\n" for line in program.lines) for program in programs]
    qubits = dict.fromkeys(qubit for circuit in circuits for qubit in circuit.qubits)
    results = [name for name in view if name not in qubits]
    start, ran, finish = PLACES
    draft = Draft(
        name=" or ".join(circuit.path.stem for circuit in circuits),
        places=list(PLACES),
        marked=[start],
        transitions=[
            DraftTransition("run_public", [start], [ran], program=texts[0]),
            DraftTransition("run_secret", [start], [ran], program=texts[1] if len(texts) > 1 else ""),
            DraftTransition("announce", [ran], [finish], "done"),
        ],
        secret="fired(run_secret)",
        qubits=list(qubits),
        bits=list(dict.fromkeys([*results, *(bit for program in programs for bit in program.bits)])),
        attacker=view,
        question={"observations": ["done"]},
    )
    files = [*(circuit.path.name for circuit in circuits), "doing nothing"]
    draft.notes.append(
        f"A hidden choice between {files[0]} (public) and {files[1]} (secret). The attacker sees `done` and reads "
        "what `attacker` lists. It learns no other measurement result."
    )
    draft.comments["bits"] = (
        "Only results that are read have a bit. All but the attacker's are cleared so that branches merge, "
        "so import again to give it another."
    )
    for circuit, program in zip(circuits, programs, strict=True):
        known = {name for names in circuit.registers.values() for name in names}
        missing = [name for name in view if name not in known]
        warnings = program.warnings + [f"It has no {some(missing)}; the attacker reads 0 there."] * bool(missing)
        prefix = printable(f"{circuit.path.name}: ") if len(circuits) > 1 else ""
        draft.warnings += [prefix + warning for warning in warnings]
    return draft


def _view(circuits: Sequence[ImportedCircuit], attacker: Sequence[str]) -> list[str]:
    """The model's names of what the attacker holds, in order."""
    offer = printable("; ".join(f"{circuit.path.name} has {circuit.summary}" for circuit in circuits))
    if not attacker:
        raise InputError(f"a circuit needs --attacker: the qubits and results that the attacker holds; {offer}")
    view: list[str] = []
    for word in attacker:
        names = dict.fromkeys(name for circuit in circuits for name in circuit.registers.get(word, ()))
        if not names:
            raise InputError(f"--attacker: there is no qubit or result {quote(word)}; {offer}")
        view += names
    for name, uses in Counter(view).items():
        if uses > 1:
            raise InputError(f"--attacker: {name} is named twice")
    return view
