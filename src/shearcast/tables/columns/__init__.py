"""From headers to what they mean, and in which units."""
