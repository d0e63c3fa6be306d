"""Diab and Ferche (2025): finite-element analysis of UHPC beams."""
