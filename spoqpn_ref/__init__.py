"""Exact, certified opacity verification for safe partially observed quantum Petri nets.

The names here, and those of `spoqpn_ref.testing`, are the public API. Each is imported on first use, so that a command
loads only what it needs.
"""

from importlib import import_module
from itertools import chain
from typing import TYPE_CHECKING

from . import examples as examples
from .version import __version__ as __version__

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

if TYPE_CHECKING:
    from .api import bundle as bundle
    from .api import enforce as enforce
    from .api import verify as verify
    from .api import write_bundle as write_bundle
    from .api import write_report as write_report
    from .enforcement.results import Repair as Repair
    from .enforcement.results import Round as Round
    from .errors import InputError as InputError
    from .errors import LimitError as LimitError
    from .errors import SpoqpnError as SpoqpnError
    from .experiments import formula as formula
    from .experiments import sweep as sweep
    from .experiments import threshold as threshold
    from .language.reader import build as build
    from .language.reader import load as load
    from .language.reader import loads as loads
    from .leakage.distance import Distance as Distance
    from .leakage.identification import Identification as Identification
    from .leakage.measures import Overall as Overall
    from .model.caveats import Caveat as Caveat
    from .model.net import Model as Model
    from .model.pomset import Pomset as Pomset
    from .model.question import Policy as Policy
    from .model.question import Question as Question
    from .model.runs import Run as Run
    from .model.runs import Step as Step
    from .parametric.points import Point as Point
    from .parametric.results import Formula as Formula
    from .parametric.results import Sweep as Sweep
    from .parametric.results import Threshold as Threshold
    from .posterior.sides import Side as Side
    from .posterior.sides import Term as Term
    from .surds import Surd as Surd
    from .verification.results import Result as Result
    from .verification.results import Verdict as Verdict
else:
    __all__ = sorted(["examples", *chain(*_HOMES.values())])

    def __getattr__(name: str) -> object:
        for module, names in _HOMES.items():
            if name in names:
                return globals().setdefault(name, getattr(import_module(f".{module}", __name__), name))
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
