"""A question answered: explore, sum the sides, measure the leakage, give verdicts."""
