"""A model and a question about it, as immutable values. Nothing here reads text or explores."""
