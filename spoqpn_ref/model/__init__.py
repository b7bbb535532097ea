"""The immutable values that all the rest passes around.

`net` holds a `Model`, made of `programs`, `conditions`, `labels` and `counters`; `question` is what is asked of it. An
observation is a `pomset`, compared by `isomorphism`. A witness is one of the `runs`, whose bits `replay` follows.
`caveats` qualify a result. The inner parts of a model are `records`.
"""
