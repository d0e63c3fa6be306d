"""The general learners, and what they have to beat."""
