"""One loader for each built-in or optional source of tests."""
