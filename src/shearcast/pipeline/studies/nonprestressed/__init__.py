"""Bermudez and Hung (2024): UHPC beams without prestress or stirrups."""
