"""Features of two conjuncts' form: where they lie, and how parallel they are."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from parser import Columns, Conjuncts

SHAPE_FEATURES = (
    *("cost", "left_distance", "right_distance", "left_length", "right_length", "length_gap"),
    *("by_comma", "by_or", "by_but", "after_comma", "commas_between", "continues_list"),
    *("after_both", "starts_sentence", "ends_clause", "in_prepositional_phrase", "before_verb"),
    *("before_preposition", "before_noun", "crosses_bracket", "joins_nouns", "joins_noun_phrases"),
    *("joins_verb_phrases", "joins_clauses", "same_tag", "same_class", "same_head_tag"),
    *("same_lemma", "same_head", "same_ending", "same_capital", "same_word_before"),
    *("same_word_after", "same_first_word", "same_last_word", "same_tags_at_start"),
    *("same_tags_at_end", "same_tags_around", "same_determination", "tag_ngrams", "shared_words"),
)
NAME_FEATURES = ("both_names", "one_name", "same_name_type", "both_dates", "splits_name")
_WINDOW = np.arange(1, 4)


class Tokens:
    """A batch's tokens, with the candidates' positions counted through the whole batch."""

    def __init__(self, columns: Columns, conjuncts: Conjuncts) -> None:
        self.columns = columns
        self.first = columns.token_offsets[conjuncts.sentences]
        self.end = columns.token_offsets[conjuncts.sentences + 1]
        self.coordinators = self.first + conjuncts.coordinators
        self.words, self.heads, self.starts, self.ends = (
            self.first + positions.T
            for positions in (conjuncts.words, conjuncts.heads, conjuncts.starts, conjuncts.ends)
        )

    def lemmas(self, places: np.ndarray) -> np.ndarray:
        """The lemma codes at `places`, [..., candidate], and -1 outside the sentence."""
        return self._at(self.columns.lemmas.codes, places)

    def tags(self, places: np.ndarray) -> np.ndarray:
        return self._at(self.columns.tags.codes, places)

    def has_tag(self, places: np.ndarray, *prefixes: str) -> np.ndarray:
        fits = [tag.startswith(prefixes) for tag in self.columns.tags.values]
        return np.array([*fits, False])[self.tags(places)]

    def has_lemma(self, places: np.ndarray, *lemmas: str) -> np.ndarray:
        return np.array([lemma in lemmas for lemma in self.texts(places)], bool)

    def texts(self, places: np.ndarray) -> list[str]:
        values = self.columns.lemmas.values
        return [values[code] if code >= 0 else "" for code in self.lemmas(places).tolist()]

    def count(self, prefixes: tuple[str, ...], starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
        """How many tokens of each span have such a tag."""
        fits = np.array([tag.startswith(prefixes) for tag in self.columns.tags.values])
        places = np.flatnonzero(fits[self.columns.tags.codes])
        return np.searchsorted(places, ends) - np.searchsorted(places, starts)

    def _at(self, codes: np.ndarray, places: np.ndarray) -> np.ndarray:
        is_inside = (self.first <= places) & (places < self.end)
        return np.where(is_inside, codes[places.clip(0, len(codes) - 1)], -1)


def shape_features(tokens: Tokens, conjuncts: Conjuncts) -> dict[str, np.ndarray]:
    return (
        {"cost": conjuncts.costs} | _placing(tokens) | _kind(tokens, conjuncts) | _parallels(tokens)
    )


def _placing(tokens: Tokens) -> dict[str, np.ndarray]:
    at, (left, right) = tokens.coordinators, tokens.words
    before, after = tokens.starts[0] - 1, tokens.ends[1]
    lengths = np.log(tokens.ends - tokens.starts)
    opened, closed = (tokens.count((tag,), left, right) for tag in ("-LRB-", "-RRB-"))
    return {
        "left_distance": np.log(at - left),
        "right_distance": np.log(right - at),
        "left_length": lengths[0],
        "right_length": lengths[1],
        "length_gap": abs(lengths[0] - lengths[1]),
        "by_comma": tokens.has_tag(at, ",", ":"),
        "by_or": tokens.has_lemma(at, "or"),
        "by_but": tokens.has_lemma(at, "but"),
        "after_comma": tokens.has_tag(at - 1, ",", ":"),
        "commas_between": tokens.count((",",), left, at - 1).clip(0, 3),
        "continues_list": tokens.has_tag(before, ","),
        "after_both": tokens.has_lemma(before, "both", "either", "neither", "between"),
        "starts_sentence": before < tokens.first,
        "ends_clause": (after == tokens.end) | tokens.has_tag(after, ".", ",", ":", "-RRB-"),
        "in_prepositional_phrase": tokens.has_tag(before, "IN", "TO"),
        "before_verb": tokens.has_tag(after, "VB", "MD"),
        "before_preposition": tokens.has_tag(after, "IN", "TO"),
        "before_noun": tokens.has_tag(after, "NN"),
        "crosses_bracket": opened != closed,
    }


def _kind(tokens: Tokens, conjuncts: Conjuncts) -> dict[str, np.ndarray]:
    categories = [tokens.columns.categories[code] for code in conjuncts.categories.tolist()]
    atoms = np.array(["" if category.slash else category.base for category in categories])
    return {
        "joins_nouns": atoms == "N",
        "joins_noun_phrases": atoms == "NP",
        "joins_verb_phrases": np.array([category.is_verb_phrase for category in categories]),
        "joins_clauses": atoms == "S",
    }


def _parallels(tokens: Tokens) -> dict[str, np.ndarray]:
    words, starts, ends = tokens.words, tokens.starts, tokens.ends
    lemmas = list(zip(*map(tokens.texts, words), strict=True))
    classes = np.unique([tag[:2] for tag in tokens.columns.tags.values], return_inverse=True)[1]

    def same(sides: np.ndarray) -> np.ndarray:
        return np.asarray(sides[0] == sides[1])

    def same_tags(places: np.ndarray, steps: np.ndarray) -> np.ndarray:
        """[step, candidate]: whether both conjuncts reach that far, and have the same tag there."""
        places = places[:, None] + steps[:, None]
        is_inside = (starts[:, None] <= places) & (places < ends[:, None])
        return same(tokens.tags(places)) & is_inside.all(axis=0)

    ngrams, shared = np.array(list(_overlaps(tokens))).T
    return {
        "same_tag": same(tokens.tags(words)),
        "same_class": same(classes[tokens.tags(words)]),
        "same_head_tag": same(tokens.tags(tokens.heads)),
        "same_lemma": same(tokens.lemmas(words)),
        "same_head": same(tokens.lemmas(tokens.heads)),
        "same_ending": np.array([one[-3:] == other[-3:] for one, other in lemmas]),
        "same_capital": np.array(
            [one[:1].isupper() == other[:1].isupper() for one, other in lemmas]
        ),
        "same_word_before": same(tokens.lemmas(words - 1)),
        "same_word_after": same(tokens.lemmas(words + 1)),
        "same_first_word": same(tokens.lemmas(starts)),
        "same_last_word": same(tokens.lemmas(ends - 1)),
        "same_tags_at_start": same_tags(starts - 1, _WINDOW).cumprod(axis=0).sum(axis=0),
        "same_tags_at_end": same_tags(ends, -_WINDOW).cumprod(axis=0).sum(axis=0),
        "same_tags_around": same_tags(words, np.append(_WINDOW, -_WINDOW)).sum(axis=0),
        "same_determination": same(tokens.has_tag(starts, "DT", "PRP$")),
        "tag_ngrams": ngrams,
        "shared_words": shared,
    }


def _overlaps(tokens: Tokens) -> Iterator[tuple[float, float]]:
    """The shares of their tag unigrams and bigrams, and of their lemmas, that both have."""
    tags, lemmas = tokens.columns.tags.codes.tolist(), tokens.columns.lemmas.codes.tolist()
    for a, c, b, d in zip(*tokens.starts.tolist(), *tokens.ends.tolist(), strict=True):
        left, right = ({*span_tags, *pairwise(span_tags)} for span_tags in (tags[a:b], tags[c:d]))
        shared = set(lemmas[a:b]).intersection(lemmas[c:d])
        yield len(left & right) / len(left | right), 2 * len(shared) / (b - a + d - c)


def type_features(tokens: Tokens) -> dict[str, np.ndarray]:
    columns, (parses, starts, ends, types) = tokens.columns, tokens.columns.names.T
    offsets = columns.token_offsets[parses]
    places = np.vstack((tokens.words, tokens.coordinators, tokens.starts[0] - 1, tokens.starts[0]))
    numbers = np.searchsorted(offsets + starts, places, "right") - 1
    numbers[places >= np.append(offsets + ends, -1)[numbers]] = -1
    kinds, is_named = np.append(types, -1)[numbers[:2]], numbers[:2] >= 0
    is_date = np.array([*(name == "date" for name in columns.name_types), False])[kinds]
    return {
        "both_names": is_named.all(axis=0),
        "one_name": is_named[0] != is_named[1],
        "same_name_type": is_named[0] & (kinds[0] == kinds[1]),
        "both_dates": is_date.all(axis=0),
        "splits_name": ((numbers[2] >= 0) & (numbers[:2] != numbers[2]).any(axis=0))
        | ((numbers[3] >= 0) & (numbers[3] == numbers[4]) & (numbers[3] != numbers[2])),
    }
