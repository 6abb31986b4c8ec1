"""Gives a domain's own words a place in the vocabulary, near their neighbours in a thesaurus."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import replace

import numpy as np

from parser.learning.fitting.draft import Draft
from parser.result import Parse
from parser.tagger.embedding import Embedder
from parser.tagger.features import normal_form

# From `pos lemma`, such as "noun town", to its neighbours, the nearest first.
Thesaurus = Mapping[str, Iterable[str]]
_PARTS_OF_SPEECH = {"NN": "noun", "VB": "verb", "JJ": "adj", "RB": "adv"}
_FEWEST_USES, _MOST_WORDS, _MOST_NEIGHBOURS = 3, 20_000, 8


def with_words(draft: Draft, parses: Iterable[Parse], thesaurus: Thesaurus) -> Draft:
    """The draft with a vector to learn for each common word that had none."""
    uses = Counter((normal_form(t.word), t.lemma, t.tag) for p in parses for t in p.tokens)
    tables, words = draft.embeddings, Embedder(draft.embeddings).words
    number_of, n_learned = {word: n for n, word in enumerate(words)}, len(tables["learned"])
    totals, readings = Counter[str](), dict[str, tuple[str, str]]()
    forms: dict[tuple[str, str], int] = {}  # the row of each lemma and tag that has a learned one
    for (form, lemma, tag), count in uses.most_common():
        totals[form] += count
        readings.setdefault(form, (lemma, tag))
        if number_of.get(form, n_learned) < n_learned:
            forms.setdefault((lemma, tag), number_of[form])
    new = [
        form
        for form, count in totals.most_common()
        if count >= _FEWEST_USES
        and "\n" not in form
        and number_of.get(form, n_learned) >= n_learned
    ][:_MOST_WORDS]
    # Each starts as the tagger saw it: by its own row, its last part's, or the unknown word's.
    rows = np.array([number_of.get(f) or number_of.get(f.rpartition("-")[2], 0) for f in new], int)
    learned, pretrained = tables["learned"][rows * (rows < n_learned)], tables["pretrained"][rows]
    for number, form in enumerate(new):
        lemma, tag = readings[form]
        neighbours = thesaurus.get(f"{_PARTS_OF_SPEECH.get(tag[:2])} {lemma}", ())
        # They are inflected alike, or "transfected" would look like a bare verb.
        near = [forms[n, tag] for n in neighbours if (n, tag) in forms][:_MOST_NEIGHBOURS]
        if near and not pretrained[number].any():
            pretrained[number] = tables["pretrained"][near].mean(axis=0).round()
    rest = np.flatnonzero(~np.isin(np.arange(len(words)), [number_of.get(f, -1) for f in new]))
    rest = rest[n_learned:]
    listed = "\n".join([*words[:n_learned], *new, *(words[n] for n in rest)])
    old = tables["pretrained"]
    changed = {
        "words": np.frombuffer(listed.encode("utf-8"), np.uint8),
        "learned": np.vstack((tables["learned"], learned)),
        "pretrained": np.vstack((old[:n_learned], pretrained, old[rest])),
    }
    return replace(draft, embeddings=tables | changed)
