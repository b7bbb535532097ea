"""Shows an answer as a self-contained HTML page, or in a notebook.

A `subject` is what a page is about: an answer of the verifier, or the `claims` of an audited bundle. `page` and
`notebook` arrange its sections: `summary`, `rounds`, `curves`, `odds`, `guesses`, `net`, `details` and `diagrams`;
`sweeps` has a page of its own. All of them write through `markup`, which escapes every text.

The details of an observation are its `hasse` diagram, its two `sides`, their `heatmaps` and the `helstrom` measurement.
Pictures come from `plot` and from Graphviz's `layout`, if the `extra` is installed. Only they use floats (`matrices`).
"""
