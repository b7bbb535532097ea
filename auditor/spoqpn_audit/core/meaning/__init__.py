"""What a model does: states, firings and observations. Nothing here knows a bundle's evidence.

`stabilizers` has mixed stabilizer states, and `programs` a program's branches on them.
`history` builds the observation of a run from its causal order. `structure` has what the names in the text alone tell:
dependence, and what may still fire. `net` puts them together: enabling, firing, and which configurations count.
"""
