"""Results as HTML: a self-contained page, and a fragment for notebooks."""
