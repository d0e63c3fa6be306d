"""Samplers of beams that were never tested."""
