"""Names: their types, the tagger's labels for them, and the files that they are learned from."""
