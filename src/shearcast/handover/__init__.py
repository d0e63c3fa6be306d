"""Models in forms that other people and other tools can use."""
