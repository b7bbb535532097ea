"""Answers a question that has a depth, a list or finitely many observations.

`answer` has one of the `engines` explore a graph, and gives it to `judge`, which sums the sides and measures their
leakage. `odds` works out what needs only weights, and `identify` the best guess of a value, unless
`oversized` refuses that first. `caveats` adds why the result may mislead, and `results` holds it.
"""
