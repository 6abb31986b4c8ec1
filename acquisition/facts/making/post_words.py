"""Counts the words of posts in the labelled sentences."""

import json
import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence

from acquisition.english.countries import countries_of
from acquisition.english.names import singular
from acquisition.english.territories import territory_named
from acquisition.facts.making.field_text import Labelled
from acquisition.matching.posts import POST_WORDS, shipped_post_words
from parser import tokenize

_FEWEST_USES = 2
_TIES, _LEAST_CHANCE = {"employer", "membership", "team", "party", "military-branch"}, 0.5
_LINKS = "of", "for", "to", "on", "in", ","


def save_post_words(labels: Sequence[Labelled], texts: Mapping[tuple[str, int], str]) -> None:
    heads, inside, outside, tails = (Counter[str]() for _ in range(4))
    for labelled in labels:
        text = texts[labelled[:2]]
        posts = {f.object for f in labelled.facts if f.relation == "role" and not f.is_doubtful}
        for start, end in posts:
            words = [word.lower() for word in tokenize(text[start:end])]
            head = _head_of(words)
            heads[singular(words[head])] += 1
            inside.update(word for word in words[:head] if word[0].isalpha())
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
    POST_WORDS.write_text(
        json.dumps(saved | {"ties": _ties(labels, texts)}) + "\n", encoding="utf-8"
    )
    shipped_post_words.cache_clear()


def _head_of(words: list[str]) -> int:
    return next((n for n, word in enumerate(words) if n and word in _LINKS), len(words)) - 1


def _ties(
    labels: Sequence[Labelled], texts: Mapping[tuple[str, int], str]
) -> dict[str, dict[str, float]]:
    """A rare head's chances lean on those of all heads."""
    uses, tied = Counter[str](), defaultdict[str, Counter[str]](Counter)
    for labelled in labels:
        text = texts[labelled[:2]]
        for role in (fact for fact in labelled.facts if "at" in fact.qualifiers):
            body = role.qualifiers["at"]
            name = text[slice(*body)]
            beside = [f for f in labelled.facts if {*f[1:3]} == {role.subject, body}]
            if territory_named(name) or countries_of(name) or any(f.is_doubtful for f in beside):
                continue
            words = [word.lower() for word in tokenize(text[slice(*role.object)])]
            for head in singular(words[_head_of(words)]), "":
                uses[head] += 1
                tied[head].update({fact.relation for fact in beside} & _TIES)
    usual = {relation: count / uses[""] for relation, count in sorted(tied[""].items())}
    return {
        head: {
            relation: round(chance, 2)
            for relation, share in usual.items()
            if (chance := (tied[head][relation] + 2 * share) / (count + 2)) >= _LEAST_CHANCE
        }
        for head, count in sorted(uses.items())
        if count >= _FEWEST_USES
    }
