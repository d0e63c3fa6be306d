"""Shearcast's own recommended models, and what they say of large girders."""
