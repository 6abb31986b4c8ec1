"""What the benchmarks share: arguments, tables, whole-process timing and spaCy."""

import argparse
import importlib
import json
import os
import subprocess
import sys
import time
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from parser import Parser, TextFile, split_sentences
from parser.learning.evaluation.core_relations import count_core_relations, tree_edges
from parser.learning.evaluation.evaluate import score_relations
from parser.learning.evaluation.tally import Tally
from parser.learning.treebank.conllu import Word
from parser.learning.treebank.reader import read_treebank
from parser.learning.treebank.sentence import GoldSentence
from parser.learning.treebank.supertagged import Supertagged

ACQUIRE = [sys.executable, "-c", "from acquisition.cli.main import main; main()"]


class Usage(NamedTuple):
    seconds: float
    cpu_seconds: float
    megabytes: int  # the peak of the largest process


def arguments(description: str | None) -> argparse.ArgumentParser:
    cli = argparse.ArgumentParser(description=description)
    cli.add_argument("data", type=Path, help="the data folder; see docs/benchmarks.md")
    return cli


def print_table(columns: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    print(f"\n| {' | '.join(columns)} |\n|{'---|' * len(columns)}")
    for row in rows:
        print(
            f"| {' | '.join(f'{c:.1f}' if isinstance(c, float) else str(c) for c in row)} |",
            flush=True,
        )


def measure(command: Sequence[object]) -> Usage:
    started = time.monotonic()
    process = subprocess.Popen(
        list(map(str, command)), stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"failed: {' '.join(map(str, command))}")
    return Usage(
        time.monotonic() - started, usage.ru_utime + usage.ru_stime, usage.ru_maxrss // 1024
    )


def load_spacy(package: str, exclude: Sequence[str] = ("ner",)) -> Any:
    return importlib.import_module(package).load(exclude=exclude)


def spacy_tallies(package: str, gold: Sequence[list[Word]]) -> dict[str, Tally]:
    """Core relations of spaCy's parses of the gold tokens."""
    from spacy.tokens import Doc

    def relation(token: Any) -> str:
        is_object = token.dep_ == "dobj" or (token.dep_ == "dative" and token.pos_ != "ADP")
        return "obj" if is_object else str(token.dep_).removesuffix("pass")

    nlp = load_spacy(package, ("ner", "lemmatizer"))
    docs = (
        Doc(nlp.vocab, [w.form for w in words], sent_starts=[n == 0 for n in range(len(words))])
        for words in gold
    )
    tallies: defaultdict[str, Tally] = defaultdict(Tally)
    for words, doc in zip(gold, nlp.pipe(docs), strict=True):
        tree = [Word(t.text, "", "", "", -1 if t.head == t else t.head.i, relation(t)) for t in doc]
        count_core_relations(words, tree_edges(tree), tallies)
    return tallies


def corpus_sentences(path: Path, n_words: int, per_document: int = 40) -> list[list[str]]:
    """The opening sentences of a shard's documents, as tokens."""
    sentences: list[list[str]] = []
    for line in TextFile(path).lines():
        opening = [
            s.tokens for s in islice(split_sentences(json.loads(line)["text"]), per_document)
        ]
        sentences += opening
        if (n_words := n_words - sum(map(len, opening))) <= 0:
            break
    return sentences


def core_tally(parser: Parser, gold: Sequence[GoldSentence]) -> Tally:
    parses = parser.parse_tokenized(sentence.words for sentence in gold)
    return score_relations(gold, [parse.relations for parse in parses])["all"]


def development_sets(data: Path, *names: str) -> dict[str, list[GoldSentence]]:
    """By names such as `gum/dev`."""
    files = {name: next((data / "treebanks").glob(f"{name}.*")) for name in names}
    return {name: list(read_treebank(path)) for name, path in files.items()}


def supertagged(sentence: GoldSentence) -> Supertagged:
    """Without its derivation, which it must have."""
    assert sentence.derivation
    categories = [leaf.category for leaf in sentence.derivation.leaves()]
    return Supertagged(sentence.words, sentence.tags, categories)
