"""Reading stored sentences as graphs of entities."""
