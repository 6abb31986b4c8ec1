"""Adding documents to a warehouse, and taking them out."""
