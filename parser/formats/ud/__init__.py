"""Universal Dependencies read off a CCG derivation."""
