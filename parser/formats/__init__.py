"""Output formats. Each turns a numbered parse into text."""
