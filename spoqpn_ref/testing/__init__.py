"""For regression tests: assertions that show their counterexample, and Hypothesis strategies for models."""

from .assertions import assert_leakage, assert_opaque
from .strategies import model_tables, models

__all__ = ["assert_leakage", "assert_opaque", "model_tables", "models"]
