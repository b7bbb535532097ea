"""Shows an answer as text.

`verdicts`, `repairs`, `sweeps`, `formulas` and `models` each describe one kind of answer, and `console` writes it. The
wording that the report shares is in `headlines`, `caveats`, `ranking`, `witnesses`, `posteriors` and `phrases`.
`tables` aligns columns, `shell` quotes commands to paste, and `clock` shows progress meanwhile.
"""
