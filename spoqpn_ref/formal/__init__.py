"""Makes the evidence for the kernel, the checker that is proved in coq/. Nothing here is trusted.

The kernel checks a graph of its own kind, whichever engine has answered: with every bit in a node, no state, and no
reduction. As in `pullback`, whose adjoints it borrows, operators are pulled back over that graph. The value of one at a
node is a *quantity*.

`net` numbers the model as the kernel does, `trees` unfolds its programs, and `histories` follows the observation.
`graph` makes nodes of these, and `search` grows it by the edges that can happen. `roles` says why each node counts or
not, and `readings` what the attacker reads there. `quantities` finds the equations of those values, which `systems`
solves.

`claims` then proves each leakage and guess, by the best of all `measurements` and by `squares` that show an operator to
be positive. `evidence` runs it all and writes the JSON, with the numbers of `values`.
"""
