"""From derivations to predicate-argument dependencies and grammatical relations."""
