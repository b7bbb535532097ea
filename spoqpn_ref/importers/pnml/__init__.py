"""Place/transition nets in PNML.

`document` reads the XML, and `reader` the net in it, with `kinds` and `tokens` refusing what a safe net cannot say.
`convert` makes the draft, with `options` for the names that the user gives.
"""
