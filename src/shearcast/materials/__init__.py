"""A concrete's tensile properties, from its mix or from bent prisms."""
