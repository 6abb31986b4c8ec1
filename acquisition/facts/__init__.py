"""Facts from seeds, through Steiner-tree patterns (the 2009 report, chapter 7)."""
