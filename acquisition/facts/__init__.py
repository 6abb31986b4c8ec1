"""Adds matches up into facts, and learns relations from seeds (the 2009 report, chapter 7)."""
