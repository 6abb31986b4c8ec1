"""Text without markup: books, transcripts and subtitles."""
