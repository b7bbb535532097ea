"""Changes to a bundle that keep its shape. Each takes a random generator and edits the bundle in place."""

import json
import re
from collections import defaultdict
from copy import deepcopy
from fractions import Fraction

from proofs_tests.auditor.support import result_in

NUMBER = re.compile(r"-?[0-9]+(/[0-9]+)?")
STABILIZER = re.compile("[+-][IXYZ]+")


def slots(node, kind=()):
    """Each (kind, container, key). Values of one kind play the same part, such as the witnesses of secret sides."""
    for key in node if isinstance(node, dict) else range(len(node)):
        own = (*kind, key if isinstance(node, dict) else type(node[key]) is str and key == 0)
        yield own, node, key
        if isinstance(node[key], dict | list):
            yield from slots(node[key], own)


def one_value(rng, bundle):
    """Kinds are equally likely, so that a large graph does not take all the changes."""
    by_kind = defaultdict(list)
    for kind, container, key in slots({part: bundle[part] for part in ("question", "claims", "evidence")}):
        by_kind[kind].append((container, key))
    peers = rng.choice(list(by_kind.values()))
    (container, key), (other, other_key) = rng.choice(peers), rng.choice(peers)
    borrow = other[other_key] != container[key] and rng.random() < 0.5
    container[key] = deepcopy(other[other_key]) if borrow else _near(rng, container[key])


def _near(rng, value):
    if isinstance(value, bool):
        return not value
    if isinstance(value, int):
        return rng.choice([value + 1, abs(value - 1), 0])
    if isinstance(value, list):
        return _rearranged(rng, value)
    if not isinstance(value, str):
        return value
    if NUMBER.fullmatch(value):
        number, hair = Fraction(value), Fraction(1, 10 ** rng.choice([3, 16]))
        return str(rng.choice([number * 2, number / 2, -number, 1 - number, number + hair, number - hair, 0]))
    if STABILIZER.fullmatch(value):
        at = rng.randrange(len(value))
        return value[:at] + rng.choice("IXYZ" if at else "+-") + value[at + 1 :]
    if "(" in value and rng.random() < 0.5:
        return re.sub(r"(?<=[(,])[01]", lambda _: rng.choice("01"), value)
    return "; ".join(_rearranged(rng, value.split("; ")))


def _rearranged(rng, items):
    if not items:
        return items
    at = rng.randrange(len(items))
    return rng.choice([items[:at] + items[at + 1 :], [*items, items[at]], rng.sample(items, len(items))])


def _summarize(bundle):
    """Makes every verdict follow from the numbers and sides as they now stand."""
    result, epsilon = result_in(bundle), bundle["question"]["epsilon"]
    rows = result["observations"]
    for row in rows:
        covered = bool(row["public"] or not row["secret"])
        row["opaque"] = Fraction(row["leakage"]["upper"]) <= Fraction(epsilon) if "leakage" in row else covered
    result["opaque"] = all(row["opaque"] for row in rows)
    if "overall" in result:
        result["opaque"] = Fraction(result["overall"]["leakage"]["upper"]) <= Fraction(epsilon)
    if "leakage" in result:
        result["epsilon"] = epsilon
        result["structurally_opaque"] = all(row["public"] or not row["secret"] for row in rows)
        for end in ("lower", "upper"):
            result["leakage"][end] = max((row["leakage"][end] for row in rows), key=Fraction, default="0")


def one_observation(rng, bundle):
    """A lie about one observation, with its evidence and all the verdicts made to agree."""
    rows, proofs = result_in(bundle)["observations"], bundle["evidence"]["observations"]
    if not rows:
        return
    at = rng.randrange(len(rows))
    row, lie = rows[at], rng.choice(["omit", "move", "swap sides", "no secret", "same state", "halve"])
    if lie in ("omit", "move"):
        row, proof = rows.pop(at), proofs.pop(at)
        if lie == "move":
            rows.append(row)
            proofs.append(proof)
    elif lie == "swap sides":
        row["secret"], row["public"] = row["public"], row["secret"]
        proofs[at]["alpha"] = proofs[at]["alpha"] and str(1 / Fraction(proofs[at]["alpha"]))
    elif lie == "no secret":
        row["secret"] = None
        _scale_leakage(row, 0)
        proofs[at] = {"alpha": None, "spectrum": None}
    elif lie == "same state" and "leakage" in row and row["secret"] and row["public"]:
        row["secret"]["state"] = row["public"]["state"]
        _scale_leakage(row, 0)
        alpha = Fraction(row["secret"]["weight"]) / Fraction(row["public"]["weight"])
        proofs[at] = {"alpha": str(alpha), "spectrum": None}
    else:
        _scale_leakage(row, Fraction(1, 2))
        if spectrum := proofs[at]["spectrum"]:
            spectrum["scale"] = str(2 * int(spectrum["scale"]))
    _summarize(bundle)


def _scale_leakage(row, factor):
    for key in row.keys() & {"leakage", "robust"}:
        row[key] = {end: str(Fraction(value) * factor) for end, value in row[key].items()}


def one_move(rng, bundle):
    """A move is dropped, put to sleep or led elsewhere, and the nodes that this cuts off are removed."""
    graph = bundle["evidence"]["graph"]
    moves = rng.choice([moves for moves in graph["nodes"] if moves] or [[["none"]]])
    at = rng.randrange(len(moves))
    name, *rest = moves[at]
    elsewhere = [[name, rest[0], [rng.choice([None, *rest[1]]) for _ in rest[1]]]] if rest else []
    moves[at : at + 1] = rng.choice([[], [[name]], elsewhere])
    kept = prune(graph)
    graph["weights"] = {str(kept[int(key)]): weight for key, weight in graph["weights"].items() if int(key) in kept}


def prune(graph):
    """Removes the nodes that are cut off, and returns the new number of each other one."""

    def targets(number):
        return [move[2] for move in graph["nodes"][number] if move[1:]]

    reached, kept = set(graph["start"]["to"]), {}
    for number in range(len(graph["nodes"])):
        if number in reached:
            kept[number] = len(kept)
            reached.update(*targets(number))
    for fan in [graph["start"]["to"], *(fan for number in kept for fan in targets(number))]:
        fan[:] = map(kept.get, fan)
    graph["nodes"] = [graph["nodes"][number] for number in kept]
    return kept


def another_question(rng, bundle):
    question, table = bundle["question"], json.loads(bundle["model"]["text"])
    name, controls = rng.choice(list(table["transitions"])), table["enforce"]
    listed = [{key: row[key] for key in ("events", "order")} for row in result_in(bundle)["observations"]]
    masks = {mask: rng.choice(["1", "1/2"]) for mask in controls.get("masks", ()) if rng.random() < 0.5}
    newer = [{"finished": not question.get("finished")}, {"observer": rng.choice(["causal", "log"])}]
    question |= rng.choice(
        [
            *(newer if bundle["format"] >= 2 else []),
            *([{"scheduler": None if question["scheduler"] else "random"}] if bundle["format"] == 3 else []),
            {"epsilon": rng.choice(["0", "1/3", "1/2", "1"])},
            {"observations": None, "depth": rng.choice([None, 0, 1, 2, 3, 4])},
            {"observations": _rearranged(rng, listed), "depth": None},
            {"stop_before": [] if question["stop_before"] else [name]},
            {"policy": None if question["policy"] else {"disable": [], "masks": masks}},
            {"policy": {"disable": [rng.choice(list(controls["controllable"]))], "masks": masks}},
        ]
    )
    _summarize(bundle)


def another_model(rng, bundle):
    """One edit that leaves a valid model, whose own question is dropped because it may name a label that is gone."""
    table = json.loads(bundle["model"]["text"])
    name, transition = rng.choice(list(table["transitions"].items()))
    qubit, bit, place = (rng.choice(table[key]) for key in ("qubits", "bits", "places"))
    instruction = rng.choice([f"H {qubit}", f"Z {qubit}", f"M {qubit}", f"X {qubit} if {bit}", f"SET true -> {bit}"])
    target, key, value = rng.choice(
        [
            (transition, "do", f"{transition.get('do', '')}; {instruction}"),
            (transition, "do", "; ".join(_rearranged(rng, transition.get("do", "").split("; ")))),
            (transition, "label", rng.choice(["", "a", f"b{{{bit}}}"])),
            (transition, "if", rng.choice([True, bit, f"not {bit}"])),
            (transition, "weight", "1/3"),
            (transition, rng.choice(["from", "to"]), [place]),
            (table["transitions"], "extra", transition | {"if": rng.choice([True, bit])}),
            (table, "prepare", f"{table['prepare']}; {instruction}"),
            (table, "secret", rng.choice([bit, place, f"fired({name})", f"not ({table['secret']})"])),
            (table, "marked", sorted({*table["marked"]} ^ {place})),
        ]
    )
    target[key] = value
    del table["verify"]
    table["enforce"].pop("must_observe", None)
    bundle["model"]["text"] = json.dumps(table)


FORGERIES = [one_value, one_observation, one_move, another_question, another_model]
