"""Every model of beams behind one protocol, and the registry that finds it by name."""
