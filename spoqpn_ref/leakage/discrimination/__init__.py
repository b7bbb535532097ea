"""The measurement that best tells several states apart: the largest Σ tr(M_v Ω_v) over all measurements M.

`best` takes the states as Pauli expectation values, and `algebra` splits them into blocks, which are measured apart.
Blocks of size 1 need only a maximum. For larger ones, `exact` finds the optimum where it is rational and plain to see.
Otherwise `rounded` finds it in floats, and rounds both a measurement and a bound on all measurements to rationals.
"""
