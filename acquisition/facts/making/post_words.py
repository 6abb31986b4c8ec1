"""Counts the words of posts in the labelled sentences."""

import json
import re
from collections import Counter
from collections.abc import Iterable, Mapping

from acquisition.english.names import singular
from acquisition.facts.making.field_text import Labelled
from acquisition.matching.posts import POST_WORDS, shipped_post_words
from parser import tokenize

_FEWEST_USES = 2
_LINKS = "of", "for", "to", "on", "in", ","


def save_post_words(labels: Iterable[Labelled], texts: Mapping[tuple[str, int], str]) -> None:
    heads, inside, outside, tails = (Counter[str]() for _ in range(4))
    for labelled in labels:
        text = texts[labelled[:2]]
        posts = {f.object for f in labelled.facts if f.relation == "role" and not f.is_doubtful}
        for start, end in posts:
            words = [word.lower() for word in tokenize(text[start:end])]
            head = next((n for n, word in enumerate(words) if n and word in _LINKS), len(words)) - 1
            heads[singular(words[head])] += 1
            inside.update(words[:head])
            tails.update([" ".join(words[head + 1 :])] * (head + 1 < len(words)))
            outside.update(re.findall(r"(\w+)[ -]$", text[max(0, start - 20) : start].lower()))
    tables = {
        "heads": (word for word, count in heads.items() if count >= _FEWEST_USES),
        "inside": (
            w for w, n in inside.items() if n >= max(_FEWEST_USES, outside[w]) and len(w) > 1
        ),
        "outside": (w for w, n in outside.items() if n >= max(_FEWEST_USES, 2 * inside[w])),
        "tails": (tail for tail, count in tails.items() if count >= _FEWEST_USES),
    }
    saved = {name: sorted(words) for name, words in tables.items()}
    POST_WORDS.write_text(json.dumps(saved) + "\n", encoding="utf-8")
    shipped_post_words.cache_clear()
