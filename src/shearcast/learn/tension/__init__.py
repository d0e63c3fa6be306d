"""Models of UHPC's tensile properties, from its mix."""
