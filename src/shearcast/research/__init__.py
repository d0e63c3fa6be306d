"""Scores on the user's tests, formulas of their own, sweeps and explanations."""
