"""The names, dates, pronouns and nouns of a sentence."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence

from acquisition.english.countries import is_country
from acquisition.english.money import find_money
from acquisition.english.names import tidied
from acquisition.english.word_classes import COURTESIES, HONOURS, PRONOUNS, QUOTES, STYLES, TITLES
from acquisition.reading.date_mentions import find_date_mentions
from acquisition.reading.nouns import may_be_person, noun_class
from acquisition.reading.relative_dates import Calendar
from acquisition.reading.sentence import (
    DATE,
    MONEY,
    NAME,
    NOUN,
    ORGANISATION,
    OTHER,
    PERSON,
    PLACE,
    PRONOUN,
    Mention,
    ParsedSentence,
)
from acquisition.reading.terms import Terms, abbreviated_phrases
from acquisition.reading.usual_names import UsualNames
from acquisition.reading.vocabulary import Vocabulary
from parser import is_word
from similarity import WordNet

_NEVER_FIRST = QUOTES | {"the", ",", "(", ")", "-", ":", ";"}
_NEVER_LAST = {"'s", "’s", ",", "(", "-", ":", ";", "the", "of", "and"}
_NOMINAL_TAGS = frozenset({"NN", "NNS", "NNP", "NNPS", "PRP", "PRP$"})
_DUALS = frozenset(("both", "Both", "two", "couple", "pair"))
_LONGEST_ACRONYM = 6
_HAS_DIGITS = frozenset("0123456789")


def find_mentions(
    sentence: ParsedSentence,
    title: Sequence[str] = (),
    terms: Terms | None = None,
    vocabulary: Vocabulary | None = None,
    usual: UsualNames | None = None,
    calendar: Calendar | None = None,
) -> list[Mention]:
    """The sentence's mentions.

    From left to right, without overlaps. `title` is the tokens of the document's own name.
    `terms` gains those that the sentence defines. `usual` are the document's other names, and
    its `calendar` tells the dates that depend on others.
    """
    names, tagged_dates = list[Mention](), []
    for start, end, kind in sentence.names:
        if kind == DATE:
            tagged_dates.append((start, end))
        elif name := _name(sentence, start, end, kind):
            if _is_upon(names, name, sentence):
                name = _joined(names.pop(), name, sentence)
            names += _without_its_country(name, sentence)
    if title and title[-1] in sentence.words:
        names = _with_title(names, sentence, list(title))
    if has_brackets := "(" in sentence.words:
        names = _overlaid(names, abbreviated_phrases(sentence, names))
    if vocabulary:
        names = _overlaid(names, (_styled(m, sentence) for m in vocabulary.mentions(sentence)))
    if terms:
        names = terms.define(sentence, names) if has_brackets else names
        names = _overlaid(names, terms.mentions(sentence, names))
    covering: list[Mention | None] = [None] * len(sentence.words)
    for name in names:
        covering[name.start : name.end] = [name] * (name.end - name.start)
    if not _HAS_DIGITS.isdisjoint(sentence.text):
        _cover_money(covering, sentence)
        for date in find_date_mentions(sentence, tagged_dates):
            _place_date(date, covering, sentence)
    if calendar:
        calendar.add_dates(sentence, covering)
    for start, end in tagged_dates:
        if not any(covering[start:end]) and not sentence.words[end - 1].isdigit():
            covering[start:end] = [Mention(DATE, start, end, "", DATE)] * (end - start)
    for start, end, kind in usual.missed_in(sentence, covering) if usual else ():
        name = Mention(NAME, start, end, tidied(sentence.phrase(start, end)), kind)
        covering[start:end] = [_styled(name, sentence)] * (end - start)
    if "ex-" in sentence.text:
        _cover_former_bodies(covering, sentence)
    if "NNP" in sentence.tags:
        _cover_missed_names(covering, sentence)
    return list(_with_nouns_and_pronouns(sentence, covering))


def _name(sentence: ParsedSentence, start: int, end: int, kind: str) -> Mention | None:
    """The tagged name, without the marks and titles at its ends."""
    words = sentence.words
    if end - start == 2 and STYLES.get(words[start]) in ("mr", "mrs", "ms"):
        kind = PERSON
    while start < end and (
        words[start] in _NEVER_FIRST or (kind == PERSON and _is_title(words, start, end))
    ):
        start += 1
    while start < end and _is_loose_end(words, start, end, kind):
        end -= 1
    if start == end or not any(map(str.isalnum, "".join(words[start:end]))):
        return None
    if (
        end - start == 1
        and sentence.tags[start].startswith("PRP")
        and words[start].lower() in PRONOUNS
        and not words[start].isupper()
    ):
        return None
    if kind == PERSON and end - start == 1 and words[start - 1 : start] in (["Lord"], ["Lady"]):
        start -= not any(last == start for _, last, _ in sentence.names)  # "Lord Byron"
    return _styled(Mention(NAME, start, end, tidied(sentence.phrase(start, end)), kind), sentence)


def _styled(name: Mention, sentence: ParsedSentence) -> Mention:
    before = sentence.words[name.start - 1] if name.start else ""
    name.courtesy = before if before in COURTESIES else ""
    if name.courtesy or name.type == PERSON:
        name.style = STYLES.get(before) or STYLES.get(sentence.words[name.start], "")
    return name


def _overlaid(names: list[Mention], others: Iterable[Mention]) -> list[Mention]:
    """The names from left to right, where any that overlaps one of the `others` gives way to it."""
    for other in list(others):
        kept = (name for name in names if name.end <= other.start or other.end <= name.start)
        names = sorted((*kept, other), key=lambda name: name.start)
    return names


def _is_upon(earlier: list[Mention], name: Mention, sentence: ParsedSentence) -> bool:
    """Whether it is a river that is part of a town's name, as in "Kingston upon Hull"."""
    if not earlier or earlier[-1].type != PLACE or name.end - name.start > 1:
        return False
    between = [word for word in sentence.words[earlier[-1].end : name.start] if word != "-"]
    return between in (["upon"], ["super"], ["sur"], ["am"])


def _without_its_country(name: Mention, sentence: ParsedSentence) -> list[Mention]:
    """ "Orbel of Sweden" is two names, but "Bank of Sweden" is one."""
    words, start, end = sentence.words, name.start, name.end
    if name.type != ORGANISATION or end - start < 3 or words[start + 1] != "of":
        return [name]
    country = tidied(sentence.phrase(start + 2, end))
    if is_word(words[start].lower()) or not is_country(country):
        return [name]
    own = Mention(NAME, start, start + 1, words[start], ORGANISATION)
    return [own, Mention(NAME, start + 2, end, country, PLACE)]


def _joined(first: Mention, last: Mention, sentence: ParsedSentence) -> Mention:
    text = tidied(sentence.phrase(first.start, last.end))
    return Mention(NAME, first.start, last.end, text, first.type)


def _is_title(words: list[str], start: int, end: int) -> bool:
    return words[start] in TITLES and end - start > 1 and words[start + 1] not in ("of", "the")


def _is_loose_end(words: list[str], start: int, end: int, kind: str) -> bool:
    last = words[end - 1]
    if last in QUOTES:
        return QUOTES.isdisjoint(words[start : end - 1])
    if last in ("'s", "’s"):
        return kind == PERSON  # but not "McDonald's"
    is_honour = kind == PERSON and last in HONOURS and end - start > 2
    is_stray = kind == PERSON and last.isalpha() and last.islower() and words[start][0].isupper()
    is_stray = is_stray and words[end - 2] != "-"
    return (
        last in _NEVER_LAST
        or is_honour
        or is_stray
        or (last == ")" and "(" not in words[start:end])
    )


def _with_title(names: list[Mention], sentence: ParsedSentence, title: list[str]) -> list[Mention]:
    """The names, and the title if it looks like one, whatever the tagger made of it."""
    words, size = sentence.words, len(title)
    for start in range(len(words) - size + 1):
        if words[start] != title[0] or words[start : start + size] != title:
            continue
        end = start + size
        inside = [name for name in names if name.start < end and start < name.end]
        is_common = start == 0 and all(w.islower() and noun_class(w) for w in title[1:])
        if any(name.start <= start and end <= name.end for name in inside):
            continue
        if not inside and is_common and (size > 1 or noun_class(title[0].lower())):
            continue  # "Photosynthesis is a process"
        kind = max(inside, key=lambda name: name.end - name.start).type if inside else OTHER
        names = [name for name in names if name not in inside]
        names.append(Mention(NAME, start, end, tidied(sentence.phrase(start, end)), kind))
    return names


def _cover_money(covering: list[Mention | None], sentence: ParsedSentence) -> None:
    """An amount gives way only to a name that goes beyond it."""
    for money in find_money(sentence.text):
        start = bisect_right(sentence.starts, money.start) - 1
        end = bisect_left(sentence.starts, money.end)
        if all(not m or (start <= m.start and m.end <= end) for m in covering[start:end]):
            covering[start:end] = [Mention(MONEY, start, end, money.value, MONEY)] * (end - start)


def _place_date(date: Mention, covering: list[Mention | None], sentence: ParsedSentence) -> None:
    """Puts a date in `covering`, unless a name has the better claim.

    A name keeps the year in it, as in "Flight 1549", but a person's gives way to a full date.
    """
    names = {name for name in covering[date.start : date.end] if name}
    is_full = "-" in date.text[1:]
    for name in names:
        is_inside = date.start <= name.start and name.end <= date.end
        is_era = is_inside and name.end - name.start < date.end - date.start  # "CE" in "CE 580"
        if (
            name.entry
            or name.form == MONEY
            or not (is_era or (is_full and (is_inside or name.type == PERSON)))
        ):
            return
    for name in names:
        covering[name.start : name.end] = [None] * (name.end - name.start)
        if rest := name.start < date.start and _name(sentence, name.start, date.start, name.type):
            covering[rest.start : rest.end] = [rest] * (rest.end - rest.start)
    covering[date.start : date.end] = [date] * (date.end - date.start)


def _cover_former_bodies(covering: list[Mention | None], sentence: ParsedSentence) -> None:
    """ "An ex-Orbel engineer" names Orbel, though it is one token."""
    for position, word in enumerate(sentence.words[:-1]):
        name = word.removeprefix("ex-")
        is_named = name != word and name[:1].isupper() and not may_be_person(name.lower())
        if is_named and not covering[position] and sentence.tags[position + 1][0] in "NJ":
            covering[position] = Mention(NAME, position, position + 1, name, ORGANISATION)


def _cover_missed_names(covering: list[Mention | None], sentence: ParsedSentence) -> None:
    """Takes any proper noun that is not an English word for a name.

    At the start of a sentence the tagger may miss it, as in "Zentra chief Ida Roy".
    """
    for position, (tag, word) in enumerate(zip(sentence.tags, sentence.words, strict=True)):
        is_proper = tag == "NNP" or (
            tag == "NN" and sentence.tags[1:3] == ["NN", "NNP"] and not position
        )
        if not is_proper or covering[position] or not word.isalpha() or not word[0].isupper():
            continue
        if word.isupper() and (len(word) > _LONGEST_ACRONYM or sentence.text.isupper()):
            continue
        if not (
            word in TITLES
            or word in HONOURS
            or noun_class(word.lower())
            or "time" in WordNet.shipped().classes(word, "name")
        ):
            covering[position] = Mention(NAME, position, position + 1, word, OTHER)


def _with_nouns_and_pronouns(
    sentence: ParsedSentence, covering: list[Mention | None]
) -> Iterator[Mention]:
    words = sentence.words
    for position, (tag, mention) in enumerate(zip(sentence.tags, covering, strict=True)):
        if mention:
            if mention.start == position:
                yield mention
        elif words[position] in _DUALS and _stands_for_two(sentence, position):
            yield Mention(PRONOUN, position, position + 1, "they")
        elif tag in _NOMINAL_TAGS:
            if (word := words[position].lower()) in PRONOUNS:
                yield Mention(PRONOUN, position, position + 1, word)
            elif tag[0] == "N" and words[position] not in COURTESIES:
                yield Mention(NOUN, position, position + 1, sentence.lemmas[position].lower())


def _stands_for_two(sentence: ParsedSentence, position: int) -> bool:
    """Whether it is "both", "the two" or "the couple", as a subject or a possessor by itself."""
    before = sentence.words[position - 1].lower() if position else ""
    is_both = sentence.words[position].lower() == "both"
    is_opened = before in ("", "and") if is_both else before == "the"
    after = "".join(sentence.tags[position + 1 : position + 2])
    return is_opened and after in ("VBD", "VBP", "VBZ", "MD", "RB", "POS")
