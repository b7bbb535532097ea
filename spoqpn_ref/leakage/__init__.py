"""Measures exactly how far apart the attacker's states are.

`measures` defines the figures, each as a sum of positive parts of operators. `parts` finds one: in closed form for two
states (`pairs`), or else by mapping the operator to few qubits (`shrink`), splitting it into `blocks`, and factoring
their characteristic polynomials (`spectrum`). The result is one of the algebraic numbers in `values`, which a
`Distance` (in `distance`) encloses and compares with epsilon, and `closed_forms` writes for people.

`discrimination` finds the best measurement among several states, for an `identification`. `precision` guards
the one setting of FLINT that threads share.
"""
