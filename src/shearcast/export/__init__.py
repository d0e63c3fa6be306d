"""Models and materials for other people and other programs."""
