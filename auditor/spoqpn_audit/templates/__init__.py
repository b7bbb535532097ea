"""The extension for templates: expands a model's data to plain data, which the core then reads and checks.

`document` says which key is expanded in which way. `texts` does conditions and observations, and `programs` does
programs, with `angles` for rotations. They take numbers, ranges and indexed names from `bindings`, which evaluates
`expressions` exactly.
"""

from .document import expand, sets_constants

__all__ = ["expand", "sets_constants"]
