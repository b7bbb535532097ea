"""The `enforce` table, and policies over it."""

import os
from collections.abc import Mapping, Sequence
from fractions import Fraction
from pathlib import Path

from ..errors import InputError
from ..model.net import Architecture, Mask, Model, Transition
from ..model.question import Policy
from .conditions import condition_text, read_condition
from .documents import read_source
from .fields import Field, Problems, as_boolean, as_text
from .names import Symbols, check_identifier
from .numbers import as_cost, as_probability
from .observations import read_observations
from .programs import read_program
from .templates.shapes import POLICY, expand
from .wording import quote, suggest

PolicyLike = Policy | Mapping[str, object] | str | os.PathLike[str]

_COSTS = "{ reject = 1 }, with the cost of disabling each transition"


def read_architecture(
    field: Field, symbols: Symbols, transitions: Sequence[Transition], attacker: Sequence[str]
) -> Architecture:
    """Reads the `enforce` table."""
    if not field:
        return Architecture()
    keys = ("controllable", "must_observe", "must_reach", "masks")
    table = field.table("{ controllable = { reject = 1 } }", required=(), optional=keys)
    costs = {}
    for name, entry in table["controllable"].entries(_COSTS).items():
        entry.check(symbols.require, name, "transition")
        costs[name] = entry.read(as_cost, Fraction(0))
    goals, masks = table["must_reach"].items(), table["masks"].entries('{ twirl = { do = "MIX q" } }')
    return Architecture(
        controllable=tuple((t.name, costs[t.name]) for t in transitions if t.name in costs),
        must_observe=read_observations(table["must_observe"], transitions),
        must_reach=tuple((condition_text(goal), read_condition(goal, symbols, on_net=True)) for goal in goals),
        masks=tuple(_read_mask(name, mask, symbols, attacker) for name, mask in masks.items()),
    )


def _read_mask(name: str, field: Field, symbols: Symbols, attacker: Sequence[str]) -> Mask:
    """Reads a mask, which may act only on the attacker's qubits."""
    field.check(check_identifier, name)
    table = field.table('{ do = "MIX q", cost = 2, tunable = true }', required=("do",), optional=("cost", "tunable"))
    program = read_program(table["do"], symbols)
    for qubit in sorted(program.qubits.difference(attacker)):
        table["do"].complain(
            f"a mask acts on the attacker's qubits alone, and {quote(qubit)} is not in `attacker`", qubit
        )
    for bit in sorted(program.reads | program.writes):
        table["do"].complain(f"a mask cannot read or write bits, but this one uses {quote(bit)}", bit)
    return Mask(name, program, table["cost"].read(as_cost, Fraction(1)), table["tunable"].read(as_boolean, False))


def read_policy(model: Model, policy: PolicyLike) -> Policy:
    """Checks a policy against the model's `enforce` table. A string or a path names a JSON or TOML file."""
    if isinstance(policy, Policy):
        policy = {"disable": policy.disable, "masks": dict(policy.masks)}
    if isinstance(policy, str | os.PathLike):
        field = Field.of(read_source(Path(policy)))
    else:
        field = Field(policy, Problems("policy"))
    field = expand(field, POLICY, dict(model.constants))
    table = field.table('{"disable": ["reject"], "masks": {"twirl": 1}}', required=(), optional=("disable", "masks"))
    controllable = dict(model.architecture.controllable)
    disabled = {item.read(_as_controllable, "", model, controllable) for item in table["disable"].items()}
    entries = table["masks"].entries('{"twirl": "9/10"}')
    strengths = {name: entry.read(_as_strength, Fraction(0), model, name) for name, entry in entries.items()}
    field.problems.check()
    return Policy(
        disable=tuple(name for name in controllable if name in disabled),
        masks=tuple((mask.name, strengths[mask.name]) for mask in model.architecture.masks if strengths.get(mask.name)),
    )


def _as_controllable(value: object, model: Model, controllable: Mapping[str, Fraction]) -> str:
    """The name of a transition that a policy may disable."""
    name = as_text(value, "a transition's name")
    if name in controllable:
        return name
    names = [transition.name for transition in model.transitions]
    if name in names:
        raise InputError(f"the transition {quote(name)} is not controllable: `enforce.controllable` does not list it")
    raise InputError(f"unknown transition {quote(name)}{suggest(name, names, 'transitions')}")


def _as_strength(value: object, model: Model, name: str) -> Fraction:
    """The strength that a policy gives to the mask of this name."""
    masks = {mask.name: mask for mask in model.architecture.masks}
    if name not in masks:
        raise InputError(f"unknown mask {quote(name)}{suggest(name, masks, 'masks in the model')}")
    strength = as_probability(value, "a strength")
    if not masks[name].tunable and strength not in (0, 1):
        raise InputError(f"the mask {quote(name)} is not tunable, so its strength is 0 or 1")
    return strength
