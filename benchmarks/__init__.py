"""Measurements of the verifier, and the dense simulator that it is measured and tested against."""
