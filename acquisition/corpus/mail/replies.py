"""What a message says or forwards, without the earlier messages that it quotes."""

import re

_QUOTED = re.compile(r" {0,3}> ?")
_GREATER_THAN = re.compile(r" *>=? ?[$£€]?\d")
_PREFIX = r"\s*(?:\[[^\]:]*\]\s*)*\[?"
_FORWARD_SUBJECT = re.compile(rf"{_PREFIX}(?:fwd?|wg|tr|rv|enc)\s*:|.*\(fwd\)$", re.IGNORECASE)
_REPLY_SUBJECT = re.compile(rf"{_PREFIX}(?:re|aw|sv|antw)\s*:", re.IGNORECASE)
_FORWARDED = re.compile(
    r"-{2,} ?(?:(?:begin |start of )?forwarded (?:message|by)|weitergeleitete|message transféré).*"
    r"|begin forwarded message:",
    re.IGNORECASE,
)
_ORIGINAL = re.compile(
    r"-{2,} ?(?:original message|reply message|ursprüngliche nachricht|message d.origine"
    r"|mensaje original) ?-{2,}",
    re.IGNORECASE,
)
_FRAME = re.compile(r"[-_=]{2,}|-{2,} ?end (?:of )?forwarded message ?-*", re.IGNORECASE)
_SENDER, _SUBJECT = "from|von|de|van", "subject|betreff|objet|asunto|onderwerp"
_TIME = "sent|date|gesendet|datum|envoyé|enviado(?: el)?|verzonden"
_FIELD = re.compile(
    rf"\*?(?:(?P<sender>{_SENDER})|(?P<subject>{_SUBJECT})|(?P<time>{_TIME})|to|b?cc|an|à|para|aan"
    r"|reply-to|importance|attachments|message-id|organization|x-[\w-]+) ?:\*?(?P<value>.*)",
    re.IGNORECASE,
)
_ADDRESS = re.compile(r"\w@[\w-]+\.\w")
_STAMP = re.compile(rf"\d:\d\d|{_ADDRESS.pattern}")
_ATTRIBUTION = re.compile(
    r".*\b(?:wrote|writes|a écrit|escribió|ha scritto) ?:|.*\b(?:schrieb|schreef|skrev)\b.*:"
    r"|Quoting .*:|.*\w@[\w.-]+ ?>\)? ?:|.*\d:\d\d.*@\S+> \w+:|On .*\d.*\b(?:wrote|said)\W*"
)
_ATTRIBUTION_START = re.compile(r"(?:On|Am|Le|El|Op|Il|At|In article) .*\d")
_ANSWERS_BELOW = re.compile(
    r"\b(?:answers?|comments?|responses?|replies)\b[^.]{0,30}\b(?:below|in-?line|in red|in blue)\b",
    re.IGNORECASE,
)
_LONGEST_ATTRIBUTION, _MOST_HEADER_LINES = 250, 60


def without_quotes(text: str, subject: str) -> tuple[str, int]:
    """The text, and how many quoted passages it had."""
    lines = [line.rstrip() for line in text.split("\n")]
    kept: list[str] = []
    quotes = at = start = 0  # `start` is where the latest forwarded message begins in `kept`
    while at < len(lines):
        line = lines[at].strip()
        if _is_quoted(lines, at):
            end = _end_of_quote(lines, at)
            inner = [_QUOTED.sub("", q, count=1) if _QUOTED.match(q) else q for q in lines[at:end]]
            is_marked = _FORWARDED.fullmatch(next(filter(None, inner), "").strip())
            _drop_attribution(kept)
            if is_marked and not _REPLY_SUBJECT.match(subject):
                lines[at:end] = [*inner, ""]
            elif _FORWARD_SUBJECT.match(subject) and not _has_marked_forward(lines, end):
                lines[at:end], subject = ["", *inner, ""], ""
            else:
                quotes, at = quotes + any(inner), end
                kept.append("")
        elif _FORWARDED.fullmatch(line):
            at = _next_text(lines, at + 1)
            if at < len(lines) and _is_quoted(lines, at):
                end = _end_of_quote(lines, at)
                lines[at:end] = [_QUOTED.sub("", quoted, count=1) for quoted in lines[at:end]]
            at, subject = _headers(lines, at) or (at, "")
            kept.append("")
            start = len(kept)
        elif headers := _earlier_message(lines, at):
            said = " ".join(kept[start:])
            at = _next_text(lines, headers[0])
            is_reply = _REPLY_SUBJECT.match(subject) or not _FIELD.match(line)
            if _FORWARD_SUBJECT.match(subject) or not (is_reply or headers[1].strip() == subject):
                subject = headers[1]
            # Without marks, an answer below or among the earlier lines cannot be told from them.
            elif said.strip() and not _ANSWERS_BELOW.search(said) and not _is_quoted(lines, at):
                return "\n".join(kept), quotes + 1
            kept.append("")
            start = len(kept)
        else:
            kept.append("" if _FRAME.fullmatch(line) else lines[at])
            at += 1
    return "\n".join(kept), quotes


def _is_quoted(lines: list[str], at: int) -> bool:
    if at >= len(lines) or not _QUOTED.match(lines[at]):
        return False
    if not _GREATER_THAN.match(lines[at]):
        return True
    # A wrapped sentence may have ">50%" at the start of a line.
    before, after = lines[at - 1] if at else "", "".join(lines[at + 1 : at + 2])
    return not before[-1:].isalnum() or any(map(_QUOTED.match, (before, after)))


def _end_of_quote(lines: list[str], at: int) -> int:
    while _is_quoted(lines, following := _next_text(lines, at)):
        at = following + 1
    return at


def _next_text(lines: list[str], at: int) -> int:
    while at < len(lines) and not lines[at]:
        at += 1
    return at


def _has_marked_forward(lines: list[str], start: int) -> bool:
    return any(_FORWARDED.fullmatch(line.lstrip("> ")) for line in lines[start:])


def _drop_attribution(kept: list[str]) -> None:
    """Removes "On Monday, Ann wrote:", which may be wrapped, from before a quotation."""
    while kept and not kept[-1]:
        kept.pop()
    for size in 1, 2, 3:
        lines = [line.strip() for line in kept[-size:]]
        whole = " ".join(lines)
        is_whole = _ATTRIBUTION_START.match(whole) and (size == 1 or _STAMP.search(whole))
        if is_whole and _is_attribution(whole) and not re.search(r"[a-z]{4}[.!?] ", whole):
            del kept[-size:]
            return
    if kept and _is_attribution(kept[-1]) and not re.search(r"[a-z]{4}[.!?] ", kept[-1]):
        kept.pop()


def _is_attribution(line: str) -> bool:
    return len(line) <= _LONGEST_ATTRIBUTION and bool(_ATTRIBUTION.fullmatch(line))


def _earlier_message(lines: list[str], at: int) -> tuple[int, str] | None:
    """If an unmarked copy of a message starts here, where its text does, and its subject."""
    line = lines[at].strip()
    if _ORIGINAL.fullmatch(line):
        return _headers(lines, _next_text(lines, at + 1)) or (at + 1, "")
    if _ATTRIBUTION_START.match(line) and _ADDRESS.search(line) and _is_attribution(line):
        return None if _is_quoted(lines, _next_text(lines, at + 1)) else (at + 1, "")
    return _headers(lines, at, must_be_whole=True)


def _headers(lines: list[str], at: int, *, must_be_whole: bool = False) -> tuple[int, str] | None:
    """Where the headers that start here end, and their subject.

    Whole ones have a sender, a time and a subject, which a journey's "From:" and "To:" do not.
    """
    end, subject, names, kinds = at, "", set[str](), set[str]()
    for number in range(at, min(len(lines), at + _MOST_HEADER_LINES)):
        line = lines[number].strip()
        if (field := _FIELD.match(line)) and (name := line.partition(":")[0]) not in names:
            end, subject = number + 1, field["value"] if field["subject"] else subject
            names.add(name)
            kinds.update(kind for kind in ("sender", "time", "subject") if field[kind])
        elif number == at or (line and not lines[number - 1]):
            break
        elif line and "subject" in kinds and not _ADDRESS.search(line):
            break  # before the subject, such a line is the rest of a list of recipients
    if end == at or (must_be_whole and len(kinds) < 3):
        return None
    return end, subject
