"""The recommended model of beams: a surrogate of the finite elements, and its learned correction."""
