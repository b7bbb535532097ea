"""An acceptance, in lines for a person."""

from decimal import MAX_EMAX, MIN_EMIN, ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Context, Decimal

from .acceptance import Acceptance
from .core.input.bundle import Json

SHOWN = 10  # observations of one kind
LONG = 24  # characters, from which a fraction is shown as a decimal


def decimal(fraction: str, digits: int, rounding: str) -> str:
    above, _, below = fraction.partition("/")
    context = Context(digits, rounding, MIN_EMIN, MAX_EMAX)
    return f"{context.divide(Decimal(above), Decimal(below or 1)):g}"


def figure(fraction: str) -> str:
    return fraction if len(fraction) < LONG else f"about {decimal(fraction, 12, ROUND_HALF_EVEN)}"


def bounds(bound: Json) -> str:
    if bound["lower"] == bound["upper"]:
        return figure(bound["lower"])
    return f"between {decimal(bound['lower'], 12, ROUND_FLOOR)} and {decimal(bound['upper'], 12, ROUND_CEILING)}"


def spelled(text: str) -> str:
    """Beyond ASCII a character may be invisible or look like another, so the text is repeated in escapes."""
    return text if text.isascii() else f"{text} (in escapes: {ascii(text)[1:-1]})"


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"


def pomset(value: Json) -> str:
    labels, order = value["events"], value["order"]
    if order == [[i, i + 1] for i in range(len(labels) - 1)]:
        return spelled("; ".join(labels)) or '""'
    return f"{spelled(', '.join(labels))} with {', '.join(f'{i}<{j}' for i, j in order) or 'no order'}"


def pomsets(title: str, values: list[Json]) -> list[str]:
    more = [f"{title}: and {len(values) - SHOWN} more, which --json lists"] if values[SHOWN:] else []
    return [f"{title}: {pomset(value)}" for value in values[:SHOWN]] + more


def describe_question(question: Json) -> list[str]:
    listed, depth = question["observations"] or [], question["depth"]
    kind = "classical opacity" if question["classical"] else f"opacity within epsilon {figure(question['epsilon'])}"
    scope = counted(len(listed), "listed observation") if listed else "every observation"
    scope += {None: "", "all": " at every depth"}.get(depth, f" up to depth {depth}")
    lines = [f"question: {'overall ' * question.get('overall', False)}{kind}, for {scope}"]
    lines += pomsets("observation", listed)
    if question.get("finished"):
        lines.append("runs: only finished ones count")
    if question.get("observer") == "log":
        lines.append("observer: sees a log, not the causal order")
    if question["stop_before"]:
        lines.append(f"stop before: {spelled(', '.join(question['stop_before']))}")
    if policy := question["policy"]:
        actions = [f"disable {spelled(name)}" for name in policy["disable"]]
        actions += [f"mask {spelled(name)} at {figure(strength)}" for name, strength in policy["masks"].items()]
        lines.append(f"policy: {', '.join(actions) or 'nothing'}")
    return lines


def describe_verdict(acceptance: Acceptance) -> list[str]:
    question, verdict, seen = acceptance.question, acceptance.verdict, acceptance.observations
    headline = (
        "none, as the model has no secret"
        if "opaque" not in verdict
        else "opaque"
        if verdict["opaque"]
        else "not opaque"
    )
    if question["depth"] == "all":
        headline += " at every depth" * verdict["opaque"]
        headline += ", but no observation shown has a secret side" * (not seen["secret"])
        reach = "the proof is about all" if verdict["opaque"] else "that no violation is shorter is not certified"
        lines = [f"observations: {seen['judged']} shown; {reach}"]
    elif "opaque" not in verdict:
        lines = []
    else:
        if not seen["secret"]:
            headline += ", but only because " + (
                "the secret holds in none of them" if seen["judged"] else "nothing was judged"
            )
        elif verdict["opaque"] and question["depth"] is not None:
            headline += f" up to depth {question['depth']}"
        lines = [f"observations: {seen['judged']} judged, {seen['secret']} with a secret side"]
    lines += [*pomsets("cannot happen", seen["impossible"]), f"verdict: {headline}"]
    if overall := verdict.get("overall"):
        lines.append(f"overall leakage: {bounds(overall['leakage'])}")
        blind = "knowing only that the log is a listed one" if question["observations"] else "with nothing seen"
        lines.append(f"best guess: {bounds(overall['guess'])}; {blind}, {bounds(overall['prior'])}")
    if "leakage" in verdict:
        lines.append(f"{'largest leakage of one observation' if overall else 'leakage'}: {bounds(verdict['leakage'])}")
    for name, bound in verdict.get("probabilities", {}).items():
        of, given = (" ".join(question["probabilities"][name][key].split()) for key in ("of", "given"))
        lines.append(f"probability {name!a}: {bounds(bound)}")
        lines.append(f"of: {spelled(of if given == 'true' else f'{of}, given {given}')}")
    if question["observations"] and not question.get("finished") and verdict.keys() & {"overall", "probabilities"}:
        lines.append("note: these chances are among the listed logs, and a run counts once for each that it shows")
    if question["depth"] == "all" and verdict["opaque"] and not question["classical"]:
        lines.append(
            "note: this verdict ignores how likely each log is. A bundle with a depth and --overall judges that"
        )
    if acceptance.log_leakage:
        lines.append(
            f"warning: this verdict ignores how likely each log is. The odds of the logs alone leak "
            f"{bounds(acceptance.log_leakage)} overall, which is above epsilon. Ask for a bundle made with --overall"
        )
    return lines


def describe(acceptance: Acceptance, model_file: str | None) -> list[str]:
    question, zx = acceptance.question, acceptance.zx
    lines = [
        "accepted: every claim is proved",
        f"model: {model_file or 'the text in the bundle (--model compares it with a file)'}",
        *(f"constant: {spelled(name)} = {figure(value)}" for name, value in question.get("constants", {}).items()),
        *describe_question(question),
    ]
    if acceptance.departures:
        lines.append(f"note: the question is not the model's own; it differs in {', '.join(acceptance.departures)}")
    lines += describe_verdict(acceptance)
    if "cost" in acceptance.verdict:
        lines.append(f"cost: {figure(acceptance.verdict['cost'])}")
    if not question["classical"] and "paulis" not in acceptance.parts:
        lines.append(f"terms: {zx['proved']} with ZX proofs, {zx['left']} without")
    return [*lines, f"parts: {', '.join(acceptance.parts)}", f"checked: {', '.join(acceptance.obligations)}"]
