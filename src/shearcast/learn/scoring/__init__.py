"""Splits, scores, intervals and SHAP values."""
