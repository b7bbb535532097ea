"""The search: a graph whose paths stand for the configurations, so that a side is a sum over paths.

A node is all the configurations with the same future. A move is one transition at a node, and has an edge for each
different result. The table of words in docs/architecture.md has the other terms.

`nodes` fires transitions and merges the configurations that they lead to. `search` does that breadth first, for either
engine, and returns a `graph`. At each node `control` plans what to fire, with sleep sets and with the `reduction`,
which asks `futures` what may still happen, and prefers the order of `priority`. A `firing` gets its edges
from the engine, which is `states` or the package `pullback`. `observations` and `events` follow what the attacker sees.
All of them see the model through `indexed_net`.

`weights` then sums over the paths, by `components` and with `linear`. `signs`, `choices` and `hazards` find what a
reader should be told. `room`, `forecast` and `budget` end a hopeless search.
"""
