"""PDF: from streams to glyphs, to lines, to running text with its pages."""

from acquisition.corpus.pdf.reader import read_pdf

__all__ = ["read_pdf"]
