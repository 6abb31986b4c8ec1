"""Scholarly articles and editions in JATS and TEI."""
