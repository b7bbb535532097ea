"""An independent checker for the bundles of spoqpn-ref. It uses the standard library only.

`audit` is the whole check. `parts` hands each piece of a bundle to the `core`, or to the extension that it needs.
Once all is proved, `caveats` and `acceptance` say what that means, and `report`, `wording` and `cli` present it.
"""

from collections.abc import Callable
from typing import Any

from .acceptance import Acceptance, count_terms, largest_robust, machine_checked, model_warnings, obligations, tally
from .caveats import Caveats
from .core.budget import budget_for
from .core.errors import Limit, Rejected, Unreadable, require
from .core.input.bundle import Json, read_bundle
from .core.input.question import departures, read_asked, read_question
from .core.input.source import decode, load, same_data
from .core.obligations import OBLIGATIONS
from .parts import Parts

__all__ = ["OBLIGATIONS", "Acceptance", "Limit", "Rejected", "Unreadable", "audit"]
__version__ = "0.1.0"


def audit(
    bundle: bytes | str,
    model_bytes: bytes | None = None,
    *,
    budget: int = 1,
    progress: Callable[[str], object] | None = None,
    formal: bool = False,
    coq: Callable[[str], object] | None = None,
) -> Acceptance:
    """Accepts a bundle, or raises Rejected, Unreadable or Limit.

    `model_bytes` is a file that it must be about. `budget` multiplies the work and the memory that the audit may take.
    `progress` is told now and then what is being worked on. `formal` rejects a bundle that has no evidence for the
    kernel. So does `coq`, which is then given an accepted bundle's claims as a Coq file.
    """
    with budget_for(len(bundle), budget, progress):
        try:
            return _check(read_bundle(bundle), model_bytes, formal or bool(coq), coq)
        except RecursionError:
            raise Limit("the model is nested too deeply") from None


def _check(bundle: Json, model_bytes: bytes | None, formal: bool, coq: Callable[[str], object] | None) -> Acceptance:
    """Reads the model and the question, checks every claim, and only then makes the acceptance."""
    parts, asked = Parts(), read_asked(bundle["question"], bundle["format"])
    try:
        data = load(bundle["model"]["text"], bundle["model"]["syntax"])
    except ValueError as error:
        raise Rejected("model", "model.text", str(error)) from None
    model = parts.read_model(data, bundle["format"], asked)
    if model_bytes is not None:
        require(same_data(data, _load_file(model_bytes)), "model", "model.text", "it is not the given file's model")

    question, repaired = read_question(asked, model), asked["command"] == "enforce"
    sensible = not repaired or (asked["policy"] and not asked["classical"])
    require(sensible, "question", "question", "a repair has a policy, and is not classical")
    zx, evidence = bundle["evidence"].split("zx")
    theorem = None
    if bundle["format"] > 2 and "kernel" in evidence.value:
        kernel, evidence = evidence.split("kernel")
        judged = bundle["claims"].split("closed_loop")[0] if repaired else bundle["claims"]
        theorem = parts.check_kernel(model, question, judged, kernel.value)
    require(theorem or not formal, "kernel", "evidence", "it has none for the kernel; verify with --formal")
    result = (parts.check_repair if repaired else parts.check_result)(model, question, bundle["claims"], evidence)
    claims = bundle["claims"].value
    written = claims["closed_loop"] | {"cost": claims["cost"]} if repaired else claims
    observations = tally(written["observations"])
    vacuous = asked["observations"] and not asked["policy"] and not observations["judged"]
    require(not vacuous, "question", "question.observations", "none of them can happen")
    proved = 0 if zx.value is None else parts.check_zx(result, zx)

    acceptance = Acceptance(
        bundle["question"].value,
        {key: value for key, value in written.items() if key != "observations"},
        obligations(asked, model, parts.used(), proved, evidence.value),
        departures(question, model, has_policy=asked["policy"] is not None) + parts.departures,
        {"proved": proved, "left": count_terms(result) - proved},
    )
    acceptance.parts, acceptance.observations = parts.used(), observations
    acceptance.robust = largest_robust(result, written["observations"]) if question.robust else None
    caveats = Caveats(result, question)
    acceptance.caveat_messages = caveats.messages()
    acceptance.caveats, acceptance.log_leakage = list(acceptance.caveat_messages), caveats.log_leakage
    acceptance.machine_checked = machine_checked(acceptance.obligations) if theorem else None
    acceptance.model_warnings = model_warnings(data)
    if coq and theorem:
        coq(theorem())
    return acceptance


def _load_file(content: bytes) -> Any:
    """The data of a model file. A JSON model starts with a brace and no TOML can, so its name is not needed."""
    try:
        text = decode(content)
        return load(text, "json" if text.lstrip().startswith("{") else "toml")
    except ValueError as error:
        raise Unreadable(f"the model file: {error}") from None
