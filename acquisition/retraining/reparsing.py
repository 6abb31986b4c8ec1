"""A working copy of a warehouse, parsed again by another model."""

from collections.abc import Iterator
from contextlib import closing
from functools import partial
from itertools import groupby
from pathlib import Path

from acquisition.ingestion.workers import every_core, map_in_order
from acquisition.parsers import Recipe, parser_for
from parser import Settings, token_starts, tokenize
from warehouse import Passage, Shard, Warehouse, load, stored_digests

_SENTENCES_PER_SHARD = 4000
_SQL = Path(__file__).with_name("sql")
_Documents = list[tuple[Passage, list[tuple[int, str]]]]  # with each sentence's offset and text


def reparse(source: Path, copy: Path, model: Path, workers: int | None) -> None:
    """Sentences keep their documents and positions. Documents already in `copy` are skipped."""
    with Warehouse(copy, write=True, create=True, threads=1) as target:
        parse = partial(_parsed, recipe=Recipe.of(model, Settings()))
        jobs = _shards(source, set(stored_digests(target)))
        with closing(map_in_order(parse, jobs, workers or every_core())) as shards:
            for shard in shards:
                load(target, [shard])


def _shards(source: Path, done: set[str]) -> Iterator[_Documents]:
    shard: _Documents = []
    with Warehouse(source, threads=1) as warehouse:
        rows = warehouse.stream(_SQL / "document_sentences.sql").rows
        for document, sentences in groupby(rows, lambda row: row[:4]):
            if document[0] not in done:
                passage = Passage._make((*document, 0, True, False))
                shard.append((passage, [row[4:] for row in sentences]))
            if sum(len(own) for _, own in shard) >= _SENTENCES_PER_SHARD:
                yield shard
                shard = []
    if shard:
        yield shard


def _parsed(documents: _Documents, recipe: Recipe) -> Shard:
    sentences = [(n, *sentence) for n, (_, own) in enumerate(documents) for sentence in own]
    tokens = [tokenize(text) for _, _, text in sentences]
    starts = [
        at for s, own in zip(sentences, tokens, strict=True) for at in token_starts(s[2], own)
    ]
    columns = parser_for(recipe).parse_to_columns(tokens)
    passages = [passage for passage, _ in documents]
    return Shard.of(passages, sentences, starts, columns, recipe.identifier)
