"""Results as text: parses of a file, scored pairs of words, and SQL values."""
