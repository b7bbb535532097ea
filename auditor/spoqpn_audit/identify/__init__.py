"""The extension for `identify`: the attacker's best chance of naming the value of some bits and counters.

`guess` splits the weight by observation and value, and encloses each observation's part between what a given
measurement reaches and what a given dual bound allows. `positivity` decides exactly whether an operator is positive.
"""

from .guess import check_identify

__all__ = ["check_identify"]
