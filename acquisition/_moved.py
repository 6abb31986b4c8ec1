"""Keeps the released paths of modules that have moved."""

from parser._moved import forward

MOVED = {
    "acquisition.cells": "acquisition.printing.sql_values",
    "acquisition.ingestion.cluster": "acquisition.workers.cluster",
    "acquisition.ingestion.workers": "acquisition.workers.pool",
    "acquisition.parsers": "acquisition.workers.recipes",
    "acquisition.parsing": "acquisition.printing.parsed_files",
    "acquisition.retraining.retrain": "acquisition.retraining.from_warehouse",
    "acquisition.word_pairs": "acquisition.printing.scored_pairs",
}

forward(MOVED)
