"""Inputs worked out from what people list in their place."""
