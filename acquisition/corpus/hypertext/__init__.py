"""HTML, for web pages, books' chapters and Markdown alike."""
