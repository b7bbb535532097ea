"""Mixed stabilizer states, and what programs do to them. This is all that the states engine knows of physics.

`pauli` packs a Pauli operator into an int. `stabilizers` keeps a group of them in a canonical form, so that equal
states are equal tuples, and `state` splits off the factor that a program touches. `instrument` runs a program on such a
factor and on the bits, which `registers` lays out, and gives its branches: `clifford` does the gates, `mixtures` adds
up equal branches, and `ensembles` takes over where there are many.
"""
