"""The neural tagger: scores for categories, parts of speech, attachments and unary rules."""
