"""Schemas and units, the file reader and writer, and the test databases."""
