"""Shows an answer as a self-contained HTML page, or in a notebook.

A `subject` is what a page is about: an answer of the verifier, or the `claims` of an audited bundle. `page` and
`notebook` arrange its sections: `summary`, `rounds`, `curves`, `odds`, `guesses`, `net`, `details` and `diagrams`;
`sweeps` has a page of its own. All of them write through `markup`, which escapes every text. Floats serve only the
pictures.
"""
