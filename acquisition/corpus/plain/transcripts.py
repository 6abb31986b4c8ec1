"""Transcripts in plain text: the speech, without its speakers' labels."""

from collections import Counter
from dataclasses import replace
from itertools import pairwise

from acquisition.corpus.document import Document
from acquisition.corpus.plain.speakers import Turns, ends_sentence, is_name, split_label

_SAMPLE = 100_000  # characters
_MANY_EXCHANGES, _WORDS_OF_SPEECH = 6, 6


def without_speakers(document: Document) -> Document:
    """A transcript's speech, with its pages in step. Any other document is returned as it is."""
    text = document.text
    if not (speakers := _speakers(text[:_SAMPLE])):
        return document
    pages = document.pages or ((0, 0),)
    ends = [*(start for start, _ in pages[1:]), len(text)]
    stretches: list[tuple[int, str]] = []
    labels = 0
    for (start, page), end in zip(pages, ends, strict=True):
        speech, count = _speech(text[start:end], speakers)
        if stretches:
            last, before = stretches[-1]
            is_new = ends_sentence(before) or split_label(text[start:end].partition("\n")[0])[0]
            stretches.append((last, "\n\n" if is_new else " "))
        stretches.append((page, speech))
        labels += count
    spoken = Document.of_pages(stretches)
    left_out = Counter(document.left_out) + Counter({"speaker label": labels})
    return replace(
        document, text=spoken.text, pages=spoken.pages if document.pages else (), left_out=left_out
    )


def _speakers(sample: str) -> set[str]:
    """The recurring labels, if they start most turns and what follows them is speech."""
    turns: list[tuple[str, list[str]]] = []
    is_open = False
    for line in map(str.strip, sample.split("\n")):
        label, rest = split_label(line)
        if label or (line and not is_open):
            turns.append((label, []))
        if rest:
            turns[-1][1].append(rest)
        if turns:
            is_open = not turns[-1][1] or bool(rest and not ends_sentence(rest))
    counts = Counter(label for label, _ in turns if label)
    recurring = {label for label, count in counts.items() if count > 1}
    spoken = [(label, " ".join(lines)) for label, lines in turns if label in recurring]
    # The fields of a list of records recur too, but few of their values are sentences.
    speaking = {
        label
        for label, said in spoken
        if ends_sentence(said) or said.count(" ") >= _WORDS_OF_SPEECH
    }
    if 3 * len(speaking) <= 2 * len(recurring):
        return set()
    labelled = sum(count for label, count in counts.items() if count > 1 or is_name(label))
    exchanges = sum(one != other for (one, _), (other, _) in pairwise(spoken))
    is_most = 2 * labelled > len(turns) and 3 * len(spoken) >= labelled
    has_long_turns = exchanges >= _MANY_EXCHANGES and 5 * len(spoken) > len(turns)
    return speaking | set(filter(is_name, recurring)) if is_most or has_long_turns else set()


def _speech(text: str, speakers: set[str]) -> tuple[str, int]:
    turns, labels, is_after_gap = Turns(), 0, True
    for line in map(str.strip, text.split("\n")):
        label, rest = split_label(line)
        may_start = is_after_gap or not (labels and turns.is_mid_sentence)
        if label in speakers or (may_start and is_name(label)):
            turns.change(label)
            labels, line = labels + 1, rest
        elif line and (is_after_gap or (label and not labels)) and not line[0].islower():
            turns.change(None)  # a title, or another paragraph of a long turn
        if line:
            turns.add(line)
        is_after_gap = not line and not label
    return turns.text(), labels
