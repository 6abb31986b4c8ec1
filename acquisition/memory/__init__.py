"""Text to knowledge with no warehouse."""
