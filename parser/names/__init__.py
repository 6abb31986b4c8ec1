"""Names: their types, the tagger's labels for them, and the spans that those mark."""
