"""Stim circuits.

`reader` flattens the file, and `program` translates each instruction, with `bits` for the results that need one and
`tags` for tsim's gates. `circuit` gives the outcome as an `ImportedCircuit`.
"""
