"""Picks the documents that the warehouse does not yet hold."""

from collections import Counter

from acquisition.corpus.document import Note
from acquisition.ingestion.preparing import Prepared
from acquisition.ingestion.report import IngestReport
from parser import InputError
from warehouse import Passage


class Selection:
    """Decides which documents to parse.

    It only saves work: each commit checks again what is stored by then. `copies` gathers the
    documents that were left out because another has their text, and `dates` the date of each that
    is already stored. `present` has the id and source of every document, if it is `syncing`.
    """

    def __init__(
        self, stored: dict[str, str], report: IngestReport, *, syncing: bool = False
    ) -> None:
        self._stored, self.report, self._is_syncing = stored, report, syncing
        self._holders = Counter(stored.values())
        self._seen: dict[str, str] = {}
        self.copies: list[Passage] = []
        self.dates: list[tuple[str, str]] = []
        self.present: list[tuple[str, str]] = []

    def select(self, record: Prepared | Note | InputError) -> Passage | None:
        if isinstance(record, Prepared):
            self.report.count_left_out(record.left_out, record.place)
            return self._if_new(record)
        if isinstance(record, Note):
            self.report.count(record)
        else:
            self.report.problems.append(str(record))
        return None

    def _if_new(self, document: Prepared) -> Passage | None:
        identifier, digest = document.id, document.digest
        is_first = identifier not in self._seen
        if self._seen.setdefault(identifier, digest) != digest:
            identifier = f"{identifier}#{digest[:8]}"
            self.report.problems.append(
                f"{document.place}: another document has the id {document.id}; "
                f"this one is kept as {identifier}"
            )
        if self._is_syncing:
            self.present.append((identifier, document.source))
        earlier, about = self._stored.get(identifier), (document.date, document.pages)
        passage = Passage(
            identifier, document.title, document.source, digest, 0, True, bool(earlier), *about
        )
        is_copy = not document.has_own_id and not earlier and self._holders[digest] > 0
        if is_copy or earlier == digest:
            self.report.unchanged += 1
            self.copies += [passage] * is_copy
            if is_first and document.date and not is_copy:
                self.dates.append((identifier, document.date))
            return None
        if earlier:
            self._holders[earlier] -= 1
        self._holders[digest] += 1
        self._stored[identifier] = digest
        return passage
