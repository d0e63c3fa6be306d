"""One rulebook for each design code, the engine that works it out, and the failure load of a test."""
