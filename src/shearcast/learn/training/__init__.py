"""Comparing learners on a table of tests, and keeping one of them as a model."""
