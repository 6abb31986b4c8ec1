"""Parses one file to a text format, on one core or many."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import coordination
from acquisition.corpus.document import Document
from acquisition.corpus.formats import read_file
from acquisition.workers.pool import every_core, map_in_order
from acquisition.workers.recipes import Recipe, parser_for, reranker_for
from parser import (
    Constraints,
    Parse,
    Sentence,
    TextFile,
    format_parses,
    read_supertagged,
    split_sentences,
)

_TOKENS_PER_CHUNK = 60_000


@dataclass(frozen=True)
class ParseJob:
    recipe: Recipe
    explain: bool
    output_format: str
    nbest: int
    required: tuple[str, ...]


class _Input(NamedTuple):
    number: int
    sentence: Sentence
    given: tuple[tuple[str, str], ...] = ()  # each token's tag and category


def parse_file(
    file: TextFile, input_kind: str, job: ParseJob, workers: int | None
) -> Iterator[tuple[str, list[str]]]:
    """Pieces of output, each with any messages: explanations when reranking, else failures."""
    problems = list[str]()
    inputs = (
        _Input(number, *found) for number, found in enumerate(_read(file, input_kind, problems), 1)
    )
    if job.output_format == "svg":  # one picture, whose size depends on everything in it
        parses, unmet = _parses(list(inputs), job)
        yield "".join(format_parses(parses, "svg")), problems + unmet
        return
    header, footer = format_parses([], job.output_format)
    chunks = _chunks(inputs, _TOKENS_PER_CHUNK // job.nbest)
    for text, unmet in map_in_order(partial(_formatted, job=job), chunks, workers or every_core()):
        yield header + text, unmet
        header = ""
    yield header + footer, problems


def _read(
    file: TextFile, input_kind: str, problems: list[str]
) -> Iterator[tuple[Sentence, tuple[tuple[str, str], ...]]]:
    if input_kind == "text":
        for record in read_file(file):
            if isinstance(record, Document):
                yield from (
                    (sentence, ()) for sentence in split_sentences(record.text, repair=True)
                )
            else:
                problems.append(f"error: {record}")
    elif input_kind == "supertagged":
        for words, tags, categories in read_supertagged(file):
            yield Sentence.of_tokens(words), tuple(zip(tags, map(str, categories), strict=True))
    else:
        for tokens in filter(None, map(str.split, file.lines())):
            yield Sentence.of_tokens(tokens), ()


def _chunks(inputs: Iterator[_Input], n_tokens: int) -> Iterator[list[_Input]]:
    chunk, size = [], 0
    for item in inputs:
        chunk.append(item)
        size += len(item.sentence.tokens)
        if size >= n_tokens:
            yield chunk
            chunk, size = [], 0
    if chunk:
        yield chunk


def _formatted(chunk: list[_Input], job: ParseJob) -> tuple[str, list[str]]:
    parses, unmet = _parses(chunk, job)
    return "".join(format_parses(parses, job.output_format, first_number=chunk[0].number)), unmet


def _explanation(choice: "coordination.Choice", item: _Input) -> str:
    words = (
        f"{item.sentence.tokens[n]}_{n}"
        for n in (choice.conjuncts[0], choice.coordinator, choice.conjuncts[1])
    )
    features = " ".join(f"{name}={value:.2g}" for name, value in choice.features.items())
    verdict = "chosen" if choice.is_chosen else "rejected"
    heading = f"Sentence {item.number}: {' '.join(words)}: {choice.probability:.3f}, {verdict}"
    return f"{heading}\n    {features}"


def _parses(chunk: list[_Input], job: ParseJob) -> tuple[list[Parse], list[str]]:
    """The chunk's parses, and any messages.

    A sentence with no parse under its constraints gets a message and its ordinary parse.
    """
    parser, sentences, unmet = parser_for(job.recipe), [item.sentence for item in chunk], []
    if job.recipe.rerank:
        columns, choices = reranker_for(job.recipe).explain(
            [sentence.tokens for sentence in sentences]
        )
        notes = [_explanation(choice, chunk[choice.sentence]) for choice in choices if job.explain]
        return list(parser.parses_of(sentences, columns)), notes
    parses = list(parser.parse_sentences(sentences, nbest=job.nbest))
    for at, (number, sentence, given) in enumerate(chunk):
        if not job.required and not given:
            continue
        reason, found = "", None
        try:
            constraints = Constraints.read(job.required, sentence.tokens)
            categories = {n: [category] for n, (_, category) in enumerate(given)}
            constraints = replace(
                constraints,
                categories=categories | dict(constraints.categories),
                tags={n: tag for n, (tag, _) in enumerate(given)},
            )
            found = parser.parse_constrained(sentence, constraints)
        except (LookupError, ValueError) as error:
            reason = f" ({error.args[0]})"
        if found:
            parses[at] = found
        else:
            unmet.append(
                f"Sentence {number}: no parse obeys the constraints{reason}; "
                "showing the best without them."
            )
    return parses, unmet
