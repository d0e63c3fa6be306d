"""The Disturbed Stress Field Model for UHPC, after Diab and Ferche (2025): material point, mesh and solver."""
