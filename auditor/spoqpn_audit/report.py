"""An acceptance, in lines for a person."""

from collections.abc import Callable, Sequence
from typing import Any

from .acceptance import Acceptance
from .core.input.bundle import Json
from .wording import bounds, counted, figure, spelled

SHOWN = 10  # lines of one kind


def pomset(value: Json) -> str:
    """An observation as a sequence if it is one, and otherwise as its events and their order."""
    labels, order = value["events"], value["order"]
    if order == [[i, i + 1] for i in range(len(labels) - 1)]:
        return spelled("; ".join(labels)) or '""'
    return f"{spelled(', '.join(labels))} with {', '.join(f'{i}<{j}' for i, j in order) or 'no order'}"


def some(title: str, values: Sequence[Any], show: Callable[[Any], str]) -> list[str]:
    """A line for each of the first few values."""
    more = [f"{title}: and {len(values) - SHOWN} more, which --json lists"] if values[SHOWN:] else []
    return [f"{title}: {show(value)}" for value in values[:SHOWN]] + more


def describe_question(question: Json, *, has_verdict: bool) -> list[str]:
    """What was asked."""
    listed, depth = question["observations"] or [], question["depth"]
    kind = "classical opacity" if question["classical"] else f"opacity within epsilon {figure(question['epsilon'])}"
    kind = "overall " * question.get("overall", False) + kind if has_verdict else "figures without a secret"
    scope = counted(len(listed), "listed observation") if listed else "every observation"
    scope += {None: "", "all": " at every depth"}.get(depth, f" up to depth {depth}")
    lines = [f"question: {kind}, for {scope}", *some("observation", listed, pomset)]
    if question.get("scheduler"):
        lines.append("runs: a random scheduler draws each step, and only finished runs count")
    elif question.get("finished"):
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
    """How many observations were judged, the verdict with how far it goes, and the caveats."""
    question, opaque, seen = acceptance.question, acceptance.verdict.get("opaque"), acceptance.observations
    headline = "opaque" if opaque else "not opaque"
    count = f"{seen['judged']} judged, {seen['secret']} with a secret side"
    if opaque is None:
        headline, count = "none, as the model has no secret", seen["judged"]
    elif question["depth"] == "all":
        headline += " at every depth" * opaque + ", but no observation shown has a secret side" * (not seen["secret"])
        reach = "the proof is about all" if opaque else "that no violation is shorter is not certified"
        count = f"{seen['judged']} shown; {reach}"
    elif not seen["secret"]:
        reason = "the secret holds in none of them" if seen["judged"] else "nothing was judged"
        headline += f", but only because {reason}"
    elif opaque and question["depth"] is not None:
        headline += f" up to depth {question['depth']}"
    return [
        f"observations: {count}",
        *some("ends no run" if question.get("finished") else "cannot happen", seen["impossible"], pomset),
        f"verdict: {headline}",
        *(f"caveat {name}: {message}" for name, message in acceptance.caveat_messages.items()),
    ]


def describe_figures(acceptance: Acceptance) -> list[str]:
    """The numbers. Where something distorts them, they are shares of the weight and no probabilities."""
    question, verdict, lines = acceptance.question, acceptance.verdict, []
    lengths = {len(listed["events"]) for listed in question["observations"] or ()}
    twice = (
        len(lengths) > 1 and not question.get("finished") and verdict.keys() & {"overall", "probabilities", "identify"}
    )
    distorted = twice or {"unsettled", "choices", "cut", "listed"}.intersection(acceptance.caveats)
    blind = "knowing only that the log is a listed one" if question["observations"] else "with nothing seen"

    def guess(title: str, figures: Json) -> str:
        title += ", as a share of the weight" * bool(distorted)
        return f"{title}: {bounds(figures['guess'])}; {blind}, {bounds(figures['prior'])}"

    if overall := verdict.get("overall"):
        lines += [f"overall leakage: {bounds(overall['leakage'])}", guess("best guess", overall)]
    if "leakage" in verdict:
        lines.append(f"{'largest leakage of one observation' if overall else 'leakage'}: {bounds(verdict['leakage'])}")
    if acceptance.robust:
        shown = " of those shown" * (question["depth"] == "all")
        lines.append(f"robust bound{shown}: {bounds(acceptance.robust)}; the verdict is about the leakage, not this")
    if "identify" in verdict:
        lines.append(guess(f"best guess of {spelled(', '.join(question['identify']))}", verdict["identify"]))
    for name, bound in verdict.get("probabilities", {}).items():
        of, given = (" ".join(question["probabilities"][name][key].split()) for key in ("of", "given"))
        lines.append(f"{'share' if distorted else 'probability'} {name!a}: {bounds(bound)}")
        lines.append(f"of: {spelled(of if given == 'true' else f'{of}, given {given}')}")
    if twice:
        lines.append("note: a run counts once for each listed log that it passes through; --finished counts it once")
    if "cost" in verdict:
        lines.append(f"cost: {figure(verdict['cost'])}")
    return lines


def describe(acceptance: Acceptance, model_file: str | None) -> list[str]:
    """The whole report."""
    question, zx, caveats = acceptance.question, acceptance.zx, acceptance.caveats
    lines = [
        "accepted: every claim is proved",
        *([f"but with {counted(len(caveats), 'caveat')}: {', '.join(caveats)}"] if caveats else []),
        f"model: {model_file or 'the text in the bundle (--model compares it with a file)'}",
        *(f"constant: {spelled(name)} = {figure(value)}" for name, value in question.get("constants", {}).items()),
        *describe_question(question, has_verdict="opaque" in acceptance.verdict),
    ]
    if acceptance.departures:
        lines.append(f"note: the question is not the model's own; it differs in {', '.join(acceptance.departures)}")
    lines += describe_verdict(acceptance) + describe_figures(acceptance)
    lines += some("the model's own warning, unchecked", acceptance.model_warnings, ascii)
    if not question["classical"] and "paulis" not in acceptance.parts:
        lines.append(f"terms: {zx['proved']} with ZX proofs, {zx['left']} without")
    if kernel := acceptance.machine_checked:
        whose = ", of the closed loop" if question["policy"] else ""
        lines.append(f"machine-checked{whose}: {', '.join(kernel['proved'])}")
        lines.append(f"checked, but not by the kernel: {', '.join(kernel['left'])}")
    return [*lines, f"parts: {', '.join(acceptance.parts)}", f"checked: {', '.join(acceptance.obligations)}"]
