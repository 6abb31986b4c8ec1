"""The stored reading of parsed text: its mentions, its entities and its normalised graph."""
