"""The compiled elements and the solver."""
