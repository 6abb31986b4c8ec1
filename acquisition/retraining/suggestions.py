"""Picks the sentences whose categories are most worth correcting."""

import math
import os
from collections.abc import Sequence
from pathlib import Path

from parser import Parse, Parser, Settings, tokenize
from warehouse import Warehouse

_SQL = Path(__file__).with_name("sql")
_LENGTHS = range(6, 41)  # a longer sentence is a chore, and a shorter one is often a heading
_WEIGHED_FOR_EACH = 3


def suggest(
    count: int,
    db: str | os.PathLike[str] = "acquire.duckdb",
    *,
    model: str | os.PathLike[str] | None = None,
    words: int = 150_000,
    seed: int = 0,
) -> list[Parse]:
    """The parses of `count` sentences, from a sample of `words` words, the most doubtful first."""
    with Warehouse(db) as warehouse:
        warehouse.require_documents()
        rows = warehouse.query(_SQL / "sample_sentences.sql", {"words": words, "seed": seed})
    return most_doubtful([tokenize(text) for (text,) in rows], count, model)


def most_doubtful(
    sentences: Sequence[list[str]], count: int, model: str | os.PathLike[str] | None
) -> list[Parse]:
    """The `count` parses whose forests are most in doubt.

    The best parse's score makes a short list, since weighing a forest is slow.
    """
    prose = (
        words
        for words in sentences
        if len(words) in _LENGTHS and 2 * sum(map(str.isalpha, words)) > len(words)
    )
    parses = [parse for parse in Parser(model).parse_tokenized(prose) if parse.is_spanning]
    parses.sort(key=lambda parse: parse.score / len(parse.tokens))
    del parses[_WEIGHED_FOR_EACH * count :]
    weighed = Parser(model, Settings(weighted=True)).parse_tokenized(
        parse.words for parse in parses
    )
    ranked = sorted(zip(map(_doubt, weighed), parses, strict=True), key=lambda both: -both[0])
    return [parse for _, parse in ranked[:count]]


def _doubt(weighed: Parse) -> float:
    """The entropy of its relations, for each word."""
    weights = (relation.weight for relation in weighed.relations)
    return -sum(weight * math.log(weight) for weight in weights if weight) / len(weighed.tokens)
