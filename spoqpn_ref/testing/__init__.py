"""For regression tests: assertions that show their counterexample, and Hypothesis strategies for models.

The `assertions` call `verify`. The `strategies` draw `dice` for `random_models`, which puts `random_nets`,
`random_programs` and `random_targets` together.
"""

from .assertions import assert_guess, assert_identify, assert_leakage, assert_opaque, assert_probability
from .strategies import model_tables, models

__all__ = [
    "assert_guess",
    "assert_identify",
    "assert_leakage",
    "assert_opaque",
    "assert_probability",
    "model_tables",
    "models",
]
