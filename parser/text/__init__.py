"""From bytes to text, and from text to sentences, tokens and lemmas."""
