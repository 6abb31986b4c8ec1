"""Scores a user's table of word pairs."""

from typing import Any

from acquisition.corpus.tabular.delimited import find_header, read_rows
from acquisition.corpus.tabular.headers import column_name
from parser import InputError, TextFile
from similarity import Thesaurus

_PARTS_OF_SPEECH = {
    **dict.fromkeys(("noun", "n", "nn"), "noun"),
    **dict.fromkeys(("verb", "v", "vb"), "verb"),
    **dict.fromkeys(("adj", "adjective", "a", "j", "jj"), "adj"),
    **dict.fromkeys(("adv", "adverb", "r", "rb"), "adv"),
}


def score_pairs(
    thesaurus: Thesaurus, path: str, default_pos: str | None
) -> tuple[list[str], list[list[Any]]]:
    """The table's columns and rows, with a `score` added. With no header, words come first."""
    file = TextFile(path)
    header, rows = find_header(read_rows(file), lambda names: {"word1", "word2"} <= set(names))
    names = [column_name(cell) for cell in header] if header else ["word1", "word2", "pos"]
    table, pairs = [], []
    for row in rows:
        cells = dict(zip(names, row, strict=False))
        if not cells.get("word1") or not cells.get("word2"):
            raise file.error("expected two words; the columns are word1, word2 and pos")
        pos = cells.get("pos", "").lower()
        if pos and pos not in _PARTS_OF_SPEECH:
            raise file.error(f"{pos!r} is not a part of speech; use noun, verb, adj or adv")
        pairs.append((cells["word1"], cells["word2"], _PARTS_OF_SPEECH.get(pos, default_pos)))
        table.append(row)
    if not table:
        raise InputError(f"{file.name}: there are no word pairs in this file")
    kept = [n for n, name in enumerate(names) if name]
    ours = {"word1": "word1", "word2": "word2", "pos": "pos", "score": "given_score"}
    columns = [ours.get(names[n]) or (header or names)[n] for n in kept]
    scored = [
        [
            *(row[n] if n < len(row) else "" for n in kept),
            None if score is None else round(score, 6),
        ]
        for row, score in zip(table, thesaurus.scores(pairs), strict=True)
    ]
    return [*columns, "score"], scored
