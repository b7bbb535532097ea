"""Automata in the .fsm layouts of UMDES, DESops and VEiP.

`reader` reads the automaton, `convert` makes it a net with one token, and `notions` adds the memory that initial-state
and K-step opacity need.
"""
