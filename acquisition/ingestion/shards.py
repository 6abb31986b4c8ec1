"""Cutting documents into shards, and the function that parses one on any worker."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from acquisition.workers.recipes import Recipe, parse_by_recipe
from parser import split_sentences, token_starts
from warehouse import Passage, Shard

CHARACTERS_PER_SHARD = 400_000
Texts = list[tuple[Passage, str]]


def cut_into_shards(documents: Iterable[tuple[Passage, str]]) -> Iterator[Texts]:
    """Groups short documents, and gives each part of a long one a shard of its own."""
    shard: Texts = []
    size = 0
    for passage, text in documents:
        if shard and size + len(text) > CHARACTERS_PER_SHARD:
            yield shard
            shard, size = [], 0
        start = 0
        while len(text) - start > CHARACTERS_PER_SHARD:
            end = _last_break(text, start, start + CHARACTERS_PER_SHARD)
            yield [(passage._replace(start=start, is_last=False), text[start:end])]
            start = end
        shard.append((passage._replace(start=start), text[start:]))
        size += len(text) - start
    if shard:
        yield shard


def _last_break(text: str, start: int, end: int) -> int:
    for mark in "\n\n", ".\n", "\n", ". ", " ":
        if (found := text.rfind(mark, (start + end) // 2, end)) >= 0:
            return found + len(mark)
    return end


def parse_shard(texts: Texts, recipe: Recipe) -> Shard:
    sentences, tokens, starts = [], [], []
    for number, (passage, text) in enumerate(texts):
        for sentence, start, words in split_sentences(text, repair=True):
            sentences.append((number, passage.start + start, sentence))
            tokens.append(words)
            starts += token_starts(sentence, words)
    columns = parse_by_recipe(tokens, recipe)
    passages = [passage for passage, _ in texts]
    shard = Shard.of(passages, sentences, starts, columns, recipe.identifier)
    return replace(shard, method=recipe.method)
