"""Model factors, the limit state, and the calibration of resistance factors."""
