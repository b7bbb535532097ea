"""Bundles: results with the evidence that the auditor needs."""
