"""Members as stations: forces along them, each joined to its section."""
