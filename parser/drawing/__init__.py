"""Pictures of a parse, in text and SVG."""
