"""Beams as arrays: their sections, materials and actions, and what is taken where a table is silent."""
