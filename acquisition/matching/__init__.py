"""What each sentence says of a relation, by the patterns that join its ends."""
