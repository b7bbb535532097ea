"""ZX proofs that a configuration leaves the attacker in a term's state. docs/zx.md fixes their format."""
