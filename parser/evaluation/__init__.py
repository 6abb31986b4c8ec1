"""Scoring parses against treebanks."""
