"""Proves by ZX rewriting that a run leaves the attacker in a claimed state, as docs/zx.md defines.

`proofs` chooses the terms. For each, `prover` takes the run's `circuit`, spells its gates as `words`, builds its
`diagram` and the state's, and has `rewriting` reduce both to one normal form. `export` writes the diagrams out, through
`drawing` and `tikz`.
"""
