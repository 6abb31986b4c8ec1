"""Chart inference (Thomforde and Steedman 2011): a word's category from the parse around it."""
