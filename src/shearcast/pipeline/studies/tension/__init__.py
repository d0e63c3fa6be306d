"""Diab and Ferche (2024): UHPC's tensile properties from its mix."""
