"""The extension for bundles of the `paulis` engine. docs/paulis.md has their evidence, and an example to begin with.

The core checks the graph, whose nodes hold no state. This package finds x(node, P), the sum over the paths to a node of
weight times the expectation of a Pauli string P, by pulling P back to the start. From the bottom up:

- Numbers and operators: `surds` (sums of square roots), `linear`, `operators`.
- One program: `folding` puts in the known bits, and `adjoints` makes a row of `stages` of what remains. A stage comes
  from `frames` (stabilizer operations), `instructions` (the other gates), `counters`, or `amplitudes` (a deep opening
  circuit).
- The graph: `net` reads its edges, `moves` pulls strings back along them and pushes numbers forwards, and `values`
  checks what must be 0. A loop is summed by `loops`, or checked against the bundle by `solutions`; `traps` shows that
  it can be left.
- The claims: `engine` is what the core calls, with `leakage` and `witnesses`.
"""

from .engine import Paulis
from .instructions import INSTRUCTIONS

__all__ = ["INSTRUCTIONS", "Paulis"]
