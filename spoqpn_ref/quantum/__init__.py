"""Mixed stabilizer states, and what programs do to them."""
