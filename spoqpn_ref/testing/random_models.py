"""A random net, with a question about it and the means to protect it."""

from ..language.reader import build
from .dice import Dice
from .random_nets import Document, Features, NetBuilder
from .random_programs import Programs, condition
from .random_targets import near_miss, possible_observation


def random_table(dice: Dice, features: Features) -> Document:
    """A model as a dictionary."""
    scope = features.scope if features.scope is not None else dice.pick(("all", "depth", "listed", "listed"))
    loops = features.loops
    cycles = scope != "all" and dice.chance(3)
    table = NetBuilder(dice, features, cycles=cycles).table()
    question = table["verify"] = {"epsilon": dice.pick(("0", "1/2", "1/4", "1/10", "3/4", "1"))}
    if dice.chance(8):
        question["stop_before"] = [dice.pick(list(table["transitions"]))]
    if scope == "depth":
        question["depth"] = dice.pick((1, 2, 2, 3, 3, 0))
    if features.counters:
        _add_counter(dice, table, guards=not loops)
    if features.odds:
        _ask_odds(dice, table)
    if scope == "listed":
        model = build(table)
        targets = [possible_observation(dice, model, loops=loops) for _ in range(dice.pick((1, 1, 1, 2, 3)))]
        question["observations"] = [*targets, near_miss(dice, targets[0])] if dice.chance(3) else targets
    if features.enforce:
        table["enforce"] = _architecture(dice, table, features)
    return table


def _add_counter(dice: Dice, table: Document, *, guards: bool) -> None:
    """Adds a counter that stays in its range. A guard on it could trap a retry loop, so `guards` may forbid one."""
    low, size = dice.below(2), 2 + dice.below(3)
    high, transitions = low + size - 1, list(table["transitions"].values())
    table["counters"] = {"n": f"{low}..{high}"}

    def count() -> str:
        return f"count({', '.join(dice.sample(table['bits'], 1 + dice.below(2)))})"

    def comparison() -> str:
        left = dice.pick(("n", "n", f"n + {count()}", "2*n - 1", "n//2"))
        return f"{left} {dice.pick(('>', '==', '<=', '!=', '>=', '<'))} {low + dice.below(size)}"

    for transition in dice.sample(transitions, 1 + dice.below(3)):
        value = dice.pick((f"min(n + {count()}, {high})", f"(n + 1) % {size} + {low}", f"max(n - 1, {low})"))
        where = f" if {dice.pick((comparison(), dice.pick(table['bits'])))}" if dice.chance(3) else ""
        transition["do"] = "; ".join(filter(None, [transition.get("do"), f"SET {value} -> n{where}"]))
    if (shown := dice.pick(transitions)).get("label") and isinstance(shown["label"], str) and dice.chance(2):
        shown["label"] = "n{n}"
    if guards and dice.chance(2):
        dice.pick(transitions).setdefault("if", comparison())
    table["secret"] = f"({table['secret']}) xor {comparison()}"


def _ask_odds(dice: Dice, table: Document) -> None:
    """Lets the attacker read bits or a log, and asks about finished runs, the whole view or probabilities."""
    for bit in dice.sample(table["bits"], dice.pick((0, 1, 1, 2))):
        table["attacker"].insert(dice.below(len(table["attacker"]) + 1), bit)
    question = table["verify"]
    question["observer"] = dice.pick(("causal", "causal", "log"))
    question["finished"] = dice.chance(4)
    question["overall"] = not dice.chance(3)
    atoms = [*table["bits"], dice.pick(table["places"]), f"fired({dice.pick(list(table['transitions']))})"]
    question["probabilities"] = {
        f"chance{i}": {"of": condition(dice, atoms), "given": condition(dice, atoms) if dice.chance(3) else True}
        for i in range(dice.below(3))
    }


def _architecture(dice: Dice, table: Document, features: Features) -> Document:
    """A random `enforce` table."""
    names, attacker = list(table["transitions"]), [name for name in table["attacker"] if name in table["qubits"]]
    costs = {name: 1 + dice.below(5) for name in dice.sample(names, 1 + dice.below(5))}
    architecture: Document = {"controllable": costs}
    if attacker:
        programs = Programs(dice, diagonal=features.diagonal, splits=3, rotations=features.rotations)
        texts = ["; ".join(programs.program(1 + dice.below(3), attacker, ())) for _ in range(1 + dice.below(2))]
        texts += [f"MIX {' '.join(attacker)}"] * dice.below(2)
        architecture["masks"] = {
            f"mask{i}": {"do": text, "cost": 1 + dice.below(5), "tunable": dice.chance(2)}
            for i, text in enumerate(texts)
        }
    if dice.chance(3):
        architecture["must_reach"] = [f"fired({dice.pick(names)})"]
    if dice.chance(3):
        listed = table["verify"].get("observations") or [possible_observation(dice, build(table), loops=features.loops)]
        architecture["must_observe"] = listed[:1]
    return architecture
