"""Writes a result as a bundle, in the format of docs/bundle.md.

`bundles` puts the model, the question and the claims together, and picks the oldest format that holds them. `evidence`
writes the graph and the spectra, and `invariant` the proof for every depth. The ZX proofs come from the package `zx`.
"""
