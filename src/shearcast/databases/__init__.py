"""One loader per source of tests, and the step that joins them into databases."""
