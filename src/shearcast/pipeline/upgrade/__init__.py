"""Bringing a study of an earlier release up to this one. Nothing is deleted, and what the user wrote stays."""
