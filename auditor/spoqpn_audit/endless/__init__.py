"""The extension for bundles about every depth. docs/every-depth.md has their invariant, and an example to begin with.

The invariant is a subset construction, and each file checks one layer of it:

- `nodes`: the graph of the net without its history, which is finite though the runs are endless.
- `members`: a node with as much of the causal order as later events can tell.
- `sets`: the members that one observation allows. The list of sets is closed under every event.
- `bounds`: the leakage of every set, from pairs of its members or from vectors of their weights.
- `claims`: what the core calls. It lets the core judge the few observations shown, and checks the summary.
"""

from .claims import check_endless

__all__ = ["check_endless"]
