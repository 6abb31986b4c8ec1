"""Facts in the formats of other tools."""
