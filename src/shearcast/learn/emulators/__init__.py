"""Fast stand-ins for the finite-element model."""
