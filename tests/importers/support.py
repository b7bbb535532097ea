"""Small files, and imported models as the reader sees them."""

from dataclasses import replace

import numpy as np

from proofs_tests.dense.programs import all_zeros, reduced, run_program
from spoqpn_ref.importers.writer import model_text
from spoqpn_ref.language.reader import loads


def save(folder, name, content):
    path = folder / name
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def model_of(draft):
    model = loads(model_text(draft, "toml"))
    assert_same(model, loads(model_text(draft, "json")))
    return model


def assert_same(from_toml, from_json):
    """JSON also keeps the advice as comments in `prepare`."""
    assert from_json.prepare.instructions == from_toml.prepare.instructions
    assert replace(from_json, prepare=from_toml.prepare) == from_toml


def public_view(draft):
    """The density matrix that the public circuit leaves the attacker, whose bits must come before its qubits."""
    model = loads(model_text(draft))
    held = tuple(name for name in model.attacker if name in model.qubits)
    total = 0
    for branch in run_program(model.transitions[0].program, frozenset(), all_zeros(model.qubits), model.qubits):
        record = np.eye(1)
        for bit in model.attacker[: len(model.attacker) - len(held)]:
            record = np.kron(record, np.diag([bit not in branch.bits, bit in branch.bits]))
        total = total + branch.probability * np.kron(record, reduced(branch.state, held, model.qubits))
    return total


def labels_of(model):
    return {transition.name: transition.label.emit(bool) for transition in model.transitions}


def node(tag, key, name=None, inner=""):
    named = "" if name is None else f"<name><text>{name}</text></name>"
    return f'<{tag} id="{key}">{named}{inner}</{tag}>'


def place(key, name=None, tokens=None, inner=""):
    marking = "" if tokens is None else f"<initialMarking><text>{tokens}</text></initialMarking>"
    return node("place", key, name, marking + inner)


def transition(key, name=None, inner=""):
    return node("transition", key, name, inner)


def arcs(*path):
    return "".join(f'<arc source="{path[i]}" target="{path[i + 1]}"/>' for i in range(len(path) - 1))


def pnml(*parts):
    return f'<pnml><net id="n">{"".join(parts)}</net></pnml>'
