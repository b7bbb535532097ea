"""A plain simulator that walks every interleaving with full density matrices, in floating point.

It shares only the model's values with the verifier. It is the oracle of the property tests.
"""
