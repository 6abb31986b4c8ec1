"""Treebanks, read as CCG derivations."""
