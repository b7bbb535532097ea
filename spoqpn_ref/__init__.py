"""Exact, certified opacity verification for safe partially observed quantum Petri nets.

The names here, and those of `spoqpn_ref.testing`, are the public API. Each is imported on first use, so that a command
loads only what it needs.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from . import examples
from .version import __version__ as __version__

if TYPE_CHECKING:
    from .api import bundle, enforce, verify, write_bundle, write_report
    from .enforcement.results import Repair, Round
    from .errors import InputError, LimitError, SpoqpnError
    from .experiments import formula, sweep, threshold
    from .language.reader import build, load, loads
    from .leakage.distance import Distance
    from .leakage.identification import Identification
    from .leakage.measures import Overall
    from .model.caveats import Caveat
    from .model.net import Model
    from .model.pomset import Pomset
    from .model.question import Policy, Question
    from .model.runs import Run, Step
    from .parametric.points import Point
    from .parametric.results import Formula, Sweep, Threshold
    from .posterior.sides import Side, Term
    from .surds import Surd
    from .verification.results import Result, Verdict
else:

    def __getattr__(name: str) -> object:
        for module, names in _HOMES.items():
            if name in names:
                return globals().setdefault(name, getattr(import_module(f".{module}", __name__), name))
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})


_HOMES = {
    "api": ("bundle", "enforce", "verify", "write_bundle", "write_report"),
    "enforcement.results": ("Repair", "Round"),
    "errors": ("InputError", "LimitError", "SpoqpnError"),
    "experiments": ("formula", "sweep", "threshold"),
    "language.reader": ("build", "load", "loads"),
    "leakage.distance": ("Distance",),
    "leakage.identification": ("Identification",),
    "leakage.measures": ("Overall",),
    "model.caveats": ("Caveat",),
    "model.net": ("Model",),
    "model.pomset": ("Pomset",),
    "model.question": ("Policy", "Question"),
    "model.runs": ("Run", "Step"),
    "parametric.points": ("Point",),
    "parametric.results": ("Formula", "Sweep", "Threshold"),
    "posterior.sides": ("Side", "Term"),
    "surds": ("Surd",),
    "verification.results": ("Result", "Verdict"),
}

__all__ = [
    "Caveat",
    "Distance",
    "Formula",
    "Identification",
    "InputError",
    "LimitError",
    "Model",
    "Overall",
    "Point",
    "Policy",
    "Pomset",
    "Question",
    "Repair",
    "Result",
    "Round",
    "Run",
    "Side",
    "SpoqpnError",
    "Step",
    "Surd",
    "Sweep",
    "Term",
    "Threshold",
    "Verdict",
    "build",
    "bundle",
    "enforce",
    "examples",
    "formula",
    "load",
    "loads",
    "sweep",
    "threshold",
    "verify",
    "write_bundle",
    "write_report",
]
