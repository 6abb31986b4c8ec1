"""Choosing conjuncts among the n best parses."""
