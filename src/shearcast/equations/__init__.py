"""Published shear equations as pure array functions in N, mm and MPa, and their registry."""
