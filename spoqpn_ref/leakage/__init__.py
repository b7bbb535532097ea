"""Exact trace distances between posteriors."""
