"""Open triples: each proposition of a sentence, in its own words."""
