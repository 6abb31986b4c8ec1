"""Parsing documents into the warehouse, on one core or many."""
