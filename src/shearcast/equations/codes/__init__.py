"""Design codes and national guidelines."""
