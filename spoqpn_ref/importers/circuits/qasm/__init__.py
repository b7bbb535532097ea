"""OpenQASM 2 and 3, run as far as it is constant.

1. `syntax` parses the file, and finds the user's own files that it includes.
2. `interpreter` runs its statements, with `variables` and `expressions`. `values` has the types, `operators` their
   arithmetic, and `logic` the conditions that stand for what depends on a measurement.
3. `gates` expands each call into `unitaries`, from `library` and `vendors`, with `powers` for `pow`. `lowering` writes
   these on the `tape` as the model's instructions.
4. `tidying` shortens the tape, and `circuit` gives it as a program.
"""
