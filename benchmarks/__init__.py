"""Families of models, and measurements of both programs on them."""
