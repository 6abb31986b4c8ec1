"""Learning a relation from seeds, examples or judgements, in a warehouse."""
