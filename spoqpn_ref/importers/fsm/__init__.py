"""Automata in the .fsm layouts of UMDES, DESops and VEiP."""
