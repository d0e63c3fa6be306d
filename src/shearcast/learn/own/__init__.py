"""A researcher's own formula, function or estimator, fitted to tests."""
