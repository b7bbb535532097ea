"""Expands constants, indexed names and loops, to a plain document that the reader then reads.

`shapes` says which expansion belongs to which key. `loops` expands programs, and `texts` conditions and observations;
both ask `bindings` for the values of constants and indexes. `writer` prints the result for `spoqpn-ref expand`.
"""
