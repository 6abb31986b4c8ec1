"""Which referents, of all the documents, are one entity."""
