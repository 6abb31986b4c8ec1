"""SRT and WebVTT: the speech alone, with its sentences joined across cues."""

import html
import re

from acquisition.corpus.document import Document

_TIME = r"(?:\d+:)?\d\d?:\d\d[,.]\d{1,3}"
_TIMING = re.compile(rf"^[ \t]*{_TIME}\s*-->\s*{_TIME}.*$", re.MULTILINE)
_MARKUP = re.compile(r"</?[A-Za-z\d][^<>]*>|\{\\[^{}]*\}")
_NOT_SPEECH = re.compile(r"\[[^\[\]]*\]|^\([^()]*\)$|[♪♫]")
_NEW_SPEAKER = re.compile(r"(?:[-–—]|>>)\s*|[A-Z][A-Z .]{1,20}:\s+")
_VOICE = re.compile(r"<v[ .]([^<>]*)>")


def looks_like_subtitles(opening: str) -> bool:
    return opening.startswith("WEBVTT") or any(map(_TIMING.match, opening.split("\n", 3)[:3]))


def subtitles_document(source: str) -> Document:
    turns: list[list[str]] = [[]]
    speaker, previous = None, ""
    for cue in _TIMING.split(source)[1:]:
        # What follows an empty line is a comment, or the next cue's number or name.
        for line in re.split(r"\n\n|\n[ \t]+\n(?=\d+\s*$)", cue)[0].split("\n"):
            voice = _VOICE.search(line)
            line = html.unescape(_MARKUP.sub("", line)).strip()
            mark = _NEW_SPEAKER.match(line)
            line = " ".join(_NOT_SPEECH.sub("", line[mark.end() if mark else 0 :]).split())
            if not line or line == previous:  # scrolling captions repeat their last line
                continue
            if mark or (voice and voice[1] != speaker):
                turns.append([])
            speaker, previous = voice[1] if voice else speaker, line
            turns[-1].append(line)
    joined = (re.sub(r"(?:\.\.\.|…) (?:\.\.\.|…) ?", " ", " ".join(turn)) for turn in turns if turn)
    return Document("\n\n".join(joined))
