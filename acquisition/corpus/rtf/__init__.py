"""RTF: from control words to paragraphs."""
