"""The packed forest of all a sentence's derivations, and what is read from it."""
