"""Turns the ends of a graph into what the attacker holds.

`classes` sorts the ends by observation and side. `sides` sums each class to its weight and posterior, after the `masks`
of a policy have acted.
"""
