"""The extension for bundles of `enforce`.

`rounds` checks the closed loop, the policy and each round's own certificate. `hitting` works out the sets of
transitions that a structural round must hit, and their minimal hitting sets.
"""

from .rounds import check_repair

__all__ = ["check_repair"]
