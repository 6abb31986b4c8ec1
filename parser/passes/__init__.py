"""The passes over a batch of sentences: tagging and A*, then whatever needs the forest."""
