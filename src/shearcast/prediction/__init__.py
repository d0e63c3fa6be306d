"""From a table of beams to answers."""
