"""Quantum circuits, as a hidden choice between two.

`stim` and `qasm` each read a file as an `ImportedCircuit`, and `convert` makes the model of one or two. `rotations`
spells an angle exactly or rounds it, with `cliffords` for the multiples of π/2.
"""
