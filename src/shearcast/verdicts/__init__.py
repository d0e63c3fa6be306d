"""From members and their forces to verdicts."""
