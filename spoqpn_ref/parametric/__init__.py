"""One question over a range of constants: sweeps, thresholds and formulas. `results` has what each returns.

Sweeps and thresholds: `grid` reads the values, `sweeps` visits them, and `points` verifies one, perhaps on one of the
`workers`. `folders` names the bundles, and `decimals` rounds for display.

Formulas: `formulas` runs the ordinary search on a `varying` number, so that weights come out as rational functions.
`norms` takes their trace norms, on `intervals` in which no sign changes. `spelling` writes the result for sympy, and
`checks` holds it against exact results.
"""
