"""What the ranker knows of a name and an earlier referent that it may stand for."""

import re
from collections import Counter
from functools import lru_cache

from acquisition.english.given_names import is_given_name
from acquisition.english.word_classes import PARTICLES, STYLES
from acquisition.english.word_lists import word_list
from acquisition.reading.coreference.referents import TYPE_CODES, Referent, sex_of_name
from acquisition.reading.nouns import noun_class
from acquisition.reading.sentence import Mention

Words = tuple[str, ...]
SMALL_WORDS = PARTICLES | word_list("names.small_words")
_LEGAL_FORMS = word_list("names.legal_forms")
_STYLE_CODES = {style: code for code, style in enumerate(sorted({"", *STYLES.values()}))}
_NUMERAL = re.compile(r"jr|sr|[ivx]{2,4}|i|\d+(?:st|nd|rd|th)?")
_OTHER_NAME = re.compile(
    r"(?:known|referred to|renamed|called|named|abbreviated|born|née|formerly|officially|or|simply)"
    r"(?: \w+){0,3} ?[\"“:]? ?$|\( ?[\"“]?$"
)


@lru_cache(maxsize=100_000)
def index_keys(words: Words) -> tuple[str, ...]:
    """The name's words and initials. It is compared with the names that share one."""
    content = [word for word in words if word not in SMALL_WORDS]
    return (*dict.fromkeys((*(w for w in content if len(w) > 1), *_initials(words))),)


@lru_cache(maxsize=100_000)
def _initials(words: Words) -> tuple[str, ...]:
    if len(words) < 2:
        return ()
    content = [word for word in words if word not in SMALL_WORDS]
    plain = [word for word in content if word not in _LEGAL_FORMS]
    spelled = ("".join(word[0] for word in kept) for kept in (words, content, plain))
    return tuple(letters for letters in spelled if len(letters) > 1)


def announces_other_name(text_before: str) -> bool:
    """Whether the text leads up to another name, as "also known as" and a bracket do."""
    return bool(_OTHER_NAME.search(text_before[-45:]))


def name_features(
    mention: Mention,
    words: Words,
    candidates: list[Referent],
    sentence: int,
    previous: Referent | None,
    cue: int,
    alone: Counter[str],
) -> list[tuple[float, ...]]:
    """A row for each candidate.

    `candidates` start with the latest. `previous` was named last, linked to it by `cue`.
    `alone` counts the words that the document uses as whole names: one who is called Ida
    throughout is seldom "Mrs Roy".
    """
    shared = TYPE_CODES.get(mention.type, -1), mention.text.isupper(), bool(mention.courtesy)
    female = sex_of_name(mention.text, mention.courtesy)[1]
    likeness = [
        max(_likeness(words, other) for other in candidate.names) for candidate in candidates
    ]
    holders = sum(features[0] >= 1 for features in likeness)
    return [
        (
            *alike,
            *shared,
            TYPE_CODES.get(referent.type, -1),
            referent.type == mention.type,
            sentence - referent.named_in,
            referent.mentions,
            referent.subjects,
            referent.pronouns,
            referent.is_topic,
            len(referent.names),
            max(map(len, referent.names)),
            rank,
            len(candidates),
            holders,
            cue if referent is previous else -1,
            _STYLE_CODES[mention.style],
            _STYLE_CODES[min(referent.styles, default="")],
            mention.style in referent.styles,
            is_given_name(mention.text.partition(" ")[0]),
            female,
            abs(female - referent.female),
            referent.female,
            bool(referent.sex),
            alone[words[0]] if len(words) > 1 else -1,
            max((alone[name[0]] for name in referent.names if len(name) > 1), default=-1),
            any(adds_middle_names(words, name) for name in referent.names),
        )
        for rank, (referent, alike) in enumerate(zip(candidates, likeness, strict=True))
    ]


@lru_cache(maxsize=50_000)
def _likeness(name: Words, other: Words) -> tuple[float, ...]:
    """Features of two names. The first is 1 or more where one is the other's short form."""
    if not name or not other:
        return (0.0,) * 15
    mine, theirs = set(name) - SMALL_WORDS or set(name), set(other) - SMALL_WORDS or set(other)
    extra, both = mine ^ theirs, mine & theirs
    is_acronym = "".join(name) in _initials(other) or "".join(other) in _initials(name)
    is_part = mine <= theirs or theirs <= mine
    return (
        2.0 if name == other else 1.0 if is_part or is_acronym else len(both) / len(mine | theirs),
        is_acronym,
        len(mine - theirs),
        len(theirs - mine),
        len(name),
        len(other),
        name[-1] == other[-1],
        name[0] == other[0],
        name[0] in theirs or other[0] in mine,
        _common_start(name[0], other[0])
        if min(len(name[0]), len(other[0])) > 1
        else -(name[0][0] == other[0][0]),
        any(map(_NUMERAL.fullmatch, extra)),
        bool(extra) and extra <= _LEGAL_FORMS,
        sum(bool(noun_class(word)) for word in extra) / max(1, len(extra)),
        sum(is_given_name(word.title()) for word in extra),
        ("of" in name) != ("of" in other),
    )


def adds_middle_names(fuller: Words, name: Words) -> bool:
    return len(fuller) > len(name) == 2 and (fuller[0], fuller[-1]) == name


def _common_start(one: str, other: str) -> int:
    return next((n for n, (a, b) in enumerate(zip(one, other, strict=False)) if a != b), 9)
