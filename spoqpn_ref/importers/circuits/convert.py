"""Two circuits as a hidden choice: can the holder of some qubits tell which one ran?"""

from collections.abc import Sequence
from pathlib import Path

from ...errors import InputError
from ..draft import Draft, Step
from ..names import some
from .program import Translation
from .reader import read_circuit


def import_stim(public: Path, secret: Path | None, attacker: Sequence[int]) -> Draft:
    circuits = [read_circuit(path) for path in (public, secret) if path]
    qubits = max(circuit.qubits for circuit in circuits)
    for position, index in enumerate(attacker):
        if not 0 <= index < qubits:
            have = f"the qubits are 0 to {qubits - 1}" if qubits else "no instruction names a qubit"
            raise InputError(f"--attacker: there is no qubit {index}; {have}")
        if index in attacker[:position]:
            raise InputError(f"--attacker: qubit {index} is named twice")

    translations = [Translation(circuit) for circuit in circuits]
    draft = Draft(
        name=f"{public.stem} or {secret.stem}" if secret else public.stem,
        places=["start", "ran", "finish"],
        marked=["start"],
        steps=[
            Step("run_public", ("start",), ("ran",), program=tuple(translations[0].lines)),
            Step("run_secret", ("start",), ("ran",), program=tuple(translations[1].lines) if secret else ()),
            Step("announce", ("ran",), ("finish",), "done"),
        ],
        secret="fired(run_secret)",
        qubits=[f"q{index}" for index in range(qubits)],
        bits=list(dict.fromkeys(bit for translation in translations for bit in translation.bits)),
        attacker=[f"q{index}" for index in attacker],
        question={"observations": ["done"]},
    )
    draft.notes.append(
        f"A hidden choice between {public.name} (public) and {secret.name if secret else 'doing nothing'} (secret). "
        "The attacker sees `done` and reads its qubits, but no measurement result."
    )
    draft.comments["bits"] = "Only results that the circuit reads have a bit. Bits are cleared so that branches merge."
    if tagged := list(dict.fromkeys(tag for circuit in circuits for tag in circuit.tagged)):
        draft.warnings.append(f"Tags have no effect, as in Stim, whatever another tool means by them: {some(tagged)}.")
    if any(translation.rescaled for translation in translations):
        draft.warnings.append("A channel's probabilities add up to slightly more than 1, and are scaled to 1.")
    return draft
