"""The making of models. Parsing needs none of it."""
