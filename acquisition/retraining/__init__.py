"""The loop back: the warehouse's text and facts as training data for the parser."""
