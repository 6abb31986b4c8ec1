"""Adapts a model to raw text, facts, partial annotation and new lexical entries."""
