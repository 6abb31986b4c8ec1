"""The dates of a parsed sentence. A number is a year only where its neighbours allow it."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator

from acquisition.english.dates import find_dates
from acquisition.english.word_classes import DASHES
from acquisition.english.word_lists import word_list
from acquisition.reading.sentence import DATE, Mention, ParsedSentence

_BEFORE_A_YEAR = word_list("dates.before_a_year")
_NEVER_BEFORE_A_YEAR = word_list("dates.never_before_a_year")
_PARTS = word_list("dates.parts_of_a_year")
_NOUNS_BEFORE_A_YEAR = _PARTS | word_list("dates.nouns_before_a_year")
_UNITS = word_list("dates.units")
_OPENINGS = DASHES | word_list("dates.openings")
_CLOSINGS = DASHES | word_list("dates.closings")


def find_date_mentions(
    sentence: ParsedSentence, tagged: list[tuple[int, int]]
) -> Iterator[Mention]:
    """The dates, from left to right. `tagged` are the spans that the tagger took for such."""
    starts, end = sentence.starts, 0
    for date in find_dates(_without_last_mark(sentence)):
        earlier, start = end, max(end, bisect_right(starts, date.start) - 1)
        end = max(start, bisect_left(starts, date.end))
        if start == end:
            continue
        if end - start == 1 and sentence.words[start].isdigit():
            is_tagged = any(first <= start < last for first, last in tagged)
            if not _is_year(sentence, start, is_tagged):
                continue
        yield Mention(DATE, _with_its_part(sentence, start, earlier), end, date.value, DATE)


def _is_year(sentence: ParsedSentence, position: int, is_tagged: bool) -> bool:
    words, tags = sentence.words, sentence.tags
    before, tag_before = (words[position - 1].lower(), tags[position - 1]) if position else ("", "")
    after, tag_after = (
        (words[position + 1], tags[position + 1]) if words[position + 1 :] else ("", "")
    )
    if before == "of" and position > 1 and words[position - 2].lower() in _PARTS:
        before = "in"
    if before in _NEVER_BEFORE_A_YEAR or after.lower() in _UNITS:
        return False
    if tag_before.startswith("NN") and before not in _NOUNS_BEFORE_A_YEAR:  # "cell 1204"
        return is_tagged and tag_before == "NNP" and len(words[position]) == 4
    if tag_after.startswith(("NN", "JJ")):  # "1430 hours", "412 Elm Street", "the 1998 elections"
        opens_sentence = position == 1 and before == "in" and tag_after != "NNS"
        is_marked = opens_sentence or tag_before in ("DT", "PRP$", "POS")
        return len(words[position]) == 4 and (is_tagged or is_marked)
    if len(words[position]) == 4:
        return is_tagged or before in _BEFORE_A_YEAR or before in _OPENINGS or before in _PARTS
    is_ranged = before in DASHES or after in DASHES
    is_placed = before in _BEFORE_A_YEAR or (before in _OPENINGS and after in _CLOSINGS)
    is_plain = before in ("in", "year") or (is_ranged and "(" in words[:position])
    return (is_tagged and (is_placed or is_ranged)) or (is_placed and is_plain)


def _with_its_part(sentence: ParsedSentence, start: int, earliest: int) -> int:
    words = sentence.words
    if start - 2 >= earliest and words[start - 1] == "of" and words[start - 2].lower() in _PARTS:
        start -= 2
    while start > earliest and words[start - 1].lower() in _PARTS:
        start -= 1
    return start


def _without_last_mark(sentence: ParsedSentence) -> str:
    """The text without a footnote's number, which in "born in 1950.12" makes a decimal."""
    return sentence.text[: sentence.span(0, len(sentence.words))[1]]
