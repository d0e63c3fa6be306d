"""Mechanics that several models share."""
