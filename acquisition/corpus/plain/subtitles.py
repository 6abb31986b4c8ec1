"""SRT and WebVTT: the speech alone, with its sentences joined across cues."""

import html
import re
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from acquisition.corpus.document import Document
from acquisition.corpus.plain.speakers import Turns, ends_sentence, is_name, split_label

_TIME = r"(?:\d+:)?\d\d?:\d\d?(?:[,.]\d{1,3})?"
_SETTING = r"[ \t]+(?:align|line|position|size|vertical|region|[XY][12]|[ADLST]):\S+"
_TIMING = re.compile(rf"^[ \t]*\[?{_TIME}\s*-->\s*{_TIME}\]?(?:{_SETTING})*", re.MULTILINE)
_COMMENT = re.compile(r"\n\n(?:NOTE|STYLE|REGION)(?=\s).*?(?=\n\n|\Z)", re.DOTALL)
_WORD_TIME = re.compile(rf"<{_TIME}>")
_MARKUP = re.compile(rf"</?[A-Za-z][^<>]*>|{_WORD_TIME.pattern}|\{{\\[^{{}}]*\}}")
_SOUND = re.compile(r"\[[^\[\]]*\]:?|^\([^()]*\)$|^\([^()a-z\d]*\):?", re.MULTILINE)
_DASH = re.compile(r"(?:[-–—]+|>>+)\s*")
_NEGATIVE = re.compile(r"[-–][$£€.]?\d")
_VOICE = re.compile(r"(?=<v[ .])")
_VOICE_NAME = re.compile(r"<v(?:\.[^\s<>]*)?\s*([^<>]*)>")
_PERSONAL = re.compile(r"(?:I|My|We|Our|You|Your|Yes|No|Well|Oh)\b")
_NEARLY_ALL = 0.8


class _Line(NamedTuple):
    voice: str | None
    text: str


def looks_like_subtitles(opening: str) -> bool:
    return opening.startswith("WEBVTT") or any(map(_TIMING.match, opening.split("\n", 5)[:5]))


def subtitles_document(source: str) -> Document:
    left_out = Counter[str]()
    cues = [lines for cue in _cues(source) if (lines := _lines(cue, left_out))]
    cues = _with_names_as_voices(_unscrolled(cues, has_word_times=bool(_WORD_TIME.search(source))))
    speakers, turns = _speakers(cues), Turns()
    for cue in cues:
        has_dashes = any(_DASH.match(text) and not _NEGATIVE.match(text) for _, text in cue)
        for voice, text in cue:
            is_minus = _NEGATIVE.match(text) and (turns.is_mid_sentence or not has_dashes)
            if dash := None if is_minus else _DASH.match(text):
                text = text[dash.end() :]
            label, rest = split_label(text)
            if label and (label == voice if voice else label in speakers):
                voice, text = label, rest
            if voice is not None:
                turns.change(voice)
                left_out["speaker label"] += 1
            elif dash and not (text[:1].islower() and turns.is_mid_sentence and len(cue) == 1):
                turns.change(None)
            if text:
                turns.add(text)
    return Document(turns.text(), left_out=+left_out)


def _cues(source: str) -> Iterator[str]:
    """Each cue's text, without comments and without the next cue's number or name."""
    top, *cues = _TIMING.split(source)
    is_vtt = top.lstrip().startswith("WEBVTT")
    is_numbered = top.strip().rpartition("\n")[2].isdecimal()
    if not is_vtt:
        yield re.sub(r"(?m)^\s*\d+\s*\Z", "", top)
    for number, cue in enumerate(cues, 1):
        before, _, last = (cue.rstrip() if is_numbered else cue.removesuffix("\n")).rpartition("\n")
        is_apart = bool(re.search(r"\n[ \t]*\Z", before))
        is_number = last.strip().isdecimal() and (is_numbered or is_apart)
        is_identifier = is_vtt and is_apart and not cue.endswith("\n\n")
        cue = before if number < len(cues) and (is_number or is_identifier) else cue
        yield _COMMENT.sub("", cue) if is_vtt else cue


def _lines(cue: str, left_out: Counter[str]) -> list[_Line]:
    lines = []
    for span in _VOICE.split(cue):
        named = _VOICE_NAME.match(span)
        voice = html.unescape(named[1]).strip() if named else None
        text = html.unescape(_MARKUP.sub("", re.sub(r"\\N|<br ?/?>", "\n", span)))
        text, sounds = _SOUND.subn(" ", re.sub("[♪♫]", "", text).strip())
        left_out["sound description"] += sounds
        for line in filter(str.strip, text.split("\n")):
            lines.append(_Line(voice, " ".join(line.split())))
            voice = None
    return lines


def _unscrolled(cues: list[list[_Line]], *, has_word_times: bool) -> list[list[_Line]]:
    """Scrolling captions show their last lines again. In other files, a repeat was said twice."""
    overlaps = [
        next((n for n in (3, 2, 1) if n <= len(cue) and before[-n:] == cue[:n]), 0)
        for before, cue in pairwise([[], *cues])
    ]
    scrolls = sum(0 < size < len(cue) for size, cue in zip(overlaps, cues, strict=True))
    if not has_word_times and scrolls <= len(cues) / 10:
        return cues
    return [cue[size:] for size, cue in zip(overlaps, cues, strict=True) if cue[size:]]


def _with_names_as_voices(cues: list[list[_Line]]) -> list[list[_Line]]:
    """Teams may write the speaker's name as each cue's first line."""
    names = [
        cue[0].text
        for cue in cues
        if len(cue) > 1 and is_name(cue[0].text) and cue[0].text[-1].isalnum()
    ]
    if len(names) < len(cues) or len(set(names)) == len(names):
        return cues
    return [[_Line(name.text, first.text), *rest] for name, first, *rest in cues]


def _speakers(cues: list[list[_Line]]) -> set[str]:
    """The labels that are speakers', unlike the start of "One thing is sure: ..."."""
    counts, plain, doubtful = Counter[str](), set[str](), set[str]()
    previous = "."
    for cue in cues:
        for number, (_, text) in enumerate(cue):
            dash = _DASH.match(text)
            label, rest = split_label(text[dash.end() if dash else 0 :])
            counts[label] += number == 0
            if label.isupper() and (rest or ends_sentence(previous) or number == 0):
                plain.add(label)
            elif is_name(label) and (dash or ends_sentence(previous)):
                (plain if dash or label in doubtful or _PERSONAL.match(rest) else doubtful).add(
                    label
                )
            previous = text
    del counts[""]
    # A meeting's file labels every cue, with whatever its people called themselves.
    if counts.total() >= _NEARLY_ALL * len(cues):
        is_meeting = max(counts.values(), default=0) > 1 or any(map(is_name, counts))
        plain.update(
            label
            for label, count in counts.items()
            if is_name(label) or count > 1 or (is_meeting and count and label.count(" ") < 2)
        )
    plain.update(label for label, count in counts.items() if count > 1 and is_name(label))
    return plain | doubtful if plain or len(doubtful) > 1 else plain
