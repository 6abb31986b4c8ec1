"""What the readers of formatted text share, to turn markup into the prose that a person sees."""
