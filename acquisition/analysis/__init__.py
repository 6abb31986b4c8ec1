"""From parses to knowledge, in one pass: for the warehouse, or in memory."""
