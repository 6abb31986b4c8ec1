"""Adding documents to a warehouse, taking them out, and changing its vocabulary."""
