"""Search by example: a sentence with captures is the pattern."""
