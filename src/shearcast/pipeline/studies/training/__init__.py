"""The stages that take the path of `shearcast train`: each database's suite, and the user's own entries."""
