"""Building a model, and the other tables that the parser ships with."""
