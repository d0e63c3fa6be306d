"""Splits, metrics, learners, intervals, explanations and stored models."""
