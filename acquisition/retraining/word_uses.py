"""The sentences in which words are used, from the warehouse or from a file."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path

import pyarrow

from acquisition.corpus.document import Document
from acquisition.corpus.formats import read_file
from parser import TextFile, split_sentences, tokenize
from warehouse import Warehouse

_SQL = Path(__file__).with_name("sql")


class StoredUses:
    def __init__(self, db: Path) -> None:
        self._db = db

    def common_words(self) -> list[str]:
        """The words in lower-case letters, the commonest first."""
        with Warehouse(self._db) as warehouse:
            return [word for (word,) in warehouse.query(_SQL / "common_words.sql")]

    def sentences(self, words: Sequence[str], most: int) -> list[list[str]]:
        """For each word, the `most` shortest that have it, with headings last."""
        wanted = pyarrow.table({"word": pyarrow.array(words, pyarrow.string())})
        with Warehouse(self._db) as warehouse:
            rows = warehouse.query(_SQL / "word_uses.sql", [most], wanted=wanted)
        return [tokenize(text) for (text,) in rows]


class FileUses:
    """Like `StoredUses`, for a file of running text or of one tokenised sentence a line."""

    def __init__(self, path: str, *, is_tokenized: bool) -> None:
        file = TextFile(path)
        self._sentences = list(map(str.split, file.lines())) if is_tokenized else []
        for record in () if is_tokenized else read_file(file):
            if not isinstance(record, Document):
                raise record
            self._sentences += (sentence.tokens for sentence in split_sentences(record.text))
        self._sentences.sort(key=len)

    def common_words(self) -> list[str]:
        uses = Counter(w for words in self._sentences for w in words if w.isalpha() and w.islower())
        return [word for word, _ in uses.most_common()]

    def sentences(self, words: Sequence[str], most: int) -> list[list[str]]:
        return [s for word in words for s in [s for s in self._sentences if word in s][:most]]
