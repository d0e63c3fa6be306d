"""Results beside the user's own columns."""
