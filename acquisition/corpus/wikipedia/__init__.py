"""Wikipedia: its dumps, and their wikitext as prose."""
