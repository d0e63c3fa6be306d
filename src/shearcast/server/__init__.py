"""`shearcast serve`: one page and its JSON routes, on loopback."""
