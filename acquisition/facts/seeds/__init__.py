"""Known pairs of a relation, and the files that people keep them in."""
