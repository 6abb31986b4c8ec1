"""Rebuilding the shipped classifier of the built-in relations."""
