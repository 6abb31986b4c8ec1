"""`analyse`, and its result."""

import os
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property, lru_cache
from itertools import chain
from typing import TYPE_CHECKING, Any

import pyarrow

from acquisition.analysis.knowledge import ParsedDocument, knowledge_of
from acquisition.corpus.records import documents_of
from acquisition.facts.storage import as_fact_tables
from acquisition.facts.weighing import weigh, worth_keeping
from acquisition.identity.candidates import usable
from acquisition.identity.resolution import Link, merged, resolve
from acquisition.identity.vocabulary_files import read_vocabulary
from acquisition.ingestion.preparing import RECORDS, Prepared, prepared
from acquisition.ingestion.report import IngestReport
from acquisition.ingestion.selection import Selection
from acquisition.ingestion.shards import Texts, cut_into_shards
from acquisition.matching.catalogue import RELIABLE, signatures
from acquisition.matching.match import Match
from acquisition.memory import views
from acquisition.reading.document import Place
from acquisition.reading.forms import Form
from acquisition.reading.graph import PlacedGraph
from acquisition.reading.parses import sentences_of
from acquisition.reading.profiles import Profile
from acquisition.reading.sentence import ParsedSentence
from acquisition.reading.tables import as_mention_table
from acquisition.reading.vocabulary import Vocabulary
from acquisition.workers import parts
from acquisition.workers.passes import without_garbage_collection
from acquisition.workers.recipes import Recipe, parse_by_recipe
from parser import InputError, Settings, split_sentences
from warehouse import Passage, Shard

if TYPE_CHECKING:
    from acquisition.matching.learned import LearnedRelation

_Path = str | os.PathLike[str]


class Analysis:
    """What some texts say, as Arrow tables with the columns of the warehouse's views.

    `notes` tells of any text that was left out, as empty or not English, or given a new id.
    In a notebook it draws the texts with their entities marked, and the facts beneath.
    """

    def __init__(self, min_confidence: float, learned: Sequence["LearnedRelation"] = ()) -> None:
        self._learned = {relation.signature.name: relation for relation in learned}
        self.notes: list[str] = []
        self._min_confidence = min_confidence
        self._sentences: list[views.Sentence] = []  # the id of number n is n + 1
        self._mentions, self._triples, self._relations = list[Any](), list[Any](), list[Any]()
        self._profiles, self._forms = list[Profile](), list[Form]()
        self._matches: defaultdict[str, list[Match]] = defaultdict(list)

    @property
    def facts(self) -> pyarrow.Table:
        return self._weighed["fact"]

    @cached_property
    def evidence(self) -> pyarrow.Table:
        return views.evidence(self._weighed["evidence"], self.facts, self._sentences)

    @cached_property
    def entities(self) -> pyarrow.Table:
        return views.entities(pyarrow.concat_tables(self._mentions), self._links, self._sentences)

    @cached_property
    def mentions(self) -> pyarrow.Table:
        return views.mentions(pyarrow.concat_tables(self._mentions), self._links, self._sentences)

    @cached_property
    def triples(self) -> pyarrow.Table:
        return views.triples(pyarrow.concat_tables(self._triples), self._links, self._sentences)

    @cached_property
    def relations(self) -> pyarrow.Table:
        return pyarrow.concat_tables(views.relations(*shard) for shard in self._relations)

    def __repr__(self) -> str:
        return f"<Analysis of {len(self._sentences):,} sentences, with {len(self.facts):,} facts>"

    def _repr_html_(self) -> str:
        from acquisition.memory.drawing import as_html

        return as_html(self._sentences, self.mentions, self.entities, self.facts, self.notes)

    @cached_property
    def _links(self) -> dict[int, Link]:
        profiles = merged(self._profiles)
        return {link.entity_key: link for link in resolve(profiles, usable(profiles, self._forms))}

    def _linked(self, match: Match) -> Match:
        if link := self._links.get(match.subject_key or 0):
            match = match._replace(subject=link.label, subject_key=link.entity_id)
        if link := self._links.get(match.object_key or 0):
            match = match._replace(object=link.label, object_key=link.entity_id)
        if link := self._links.get(match.role_at_key or 0):
            match = match._replace(qualifiers=match.qualifiers._replace(role_at=link.label))
        return match

    @cached_property
    def _weighed(self) -> dict[str, pyarrow.Table]:
        wanted = {name: signatures()[name] for name in RELIABLE}
        wanted |= {name: relation.signature for name, relation in self._learned.items()}
        claims = {
            name: worth_keeping(
                weigh(
                    sorted(map(self._linked, self._matches[name]), key=_in_stored_order),
                    signature,
                ),
                self._min_confidence,
            )
            for name, signature in wanted.items()
            if name in self._matches
        }
        return as_fact_tables(claims, 1)

    def _parse(
        self, shard: Texts, recipe: Recipe
    ) -> Iterator[tuple[Passage, list[ParsedSentence]]]:
        split = [
            [
                sentence._replace(start=passage.start + sentence.start)
                for sentence in split_sentences(text, repair=True)
            ]
            for passage, text in shard
        ]
        sentences, first_id = list(chain.from_iterable(split)), len(self._sentences) + 1
        columns = parse_by_recipe([sentence.tokens for sentence in sentences], recipe)
        parsed = sentences_of(sentences, columns, first_id)
        starts = list(chain.from_iterable(sentence.starts for sentence in parsed))
        self._relations.append((Shard.of_parses(starts, columns, "").relations, first_id))
        for (passage, _), in_passage in zip(shard, split, strict=True):
            done = len(self._sentences) + 1 - first_id
            self._sentences += (
                views.Sentence(passage.document_id, passage.title, start, text)
                for text, start, _ in in_passage
            )
            yield passage, parsed[done : done + len(in_passage)]

    def _add(self, documents: list[ParsedDocument], vocabulary: Vocabulary) -> None:
        readings, matches, triples = knowledge_of(documents, vocabulary)
        self._mentions.append(as_mention_table(readings))
        self._triples.append(triples)
        for reading in readings:
            self._profiles += reading.profiles
            self._forms += reading.forms
        matches = [match for match in matches if match.relation not in self._learned]
        for relation in self._learned.values():
            matches += relation.matches(
                PlacedGraph(graph, document.id, document.title)
                for document, reading in zip(documents, readings, strict=True)
                for graph in reading.graphs
            )
        for match in matches:
            self._matches[match.relation].append(match)


def analyse(
    texts: Any,
    *,
    model: _Path | None = None,
    min_confidence: float = 0.5,
    text_column: str | None = None,
    vocabulary: Any = None,
    learned: _Path | Sequence[_Path] = (),
) -> Analysis:
    """Parse and read texts in memory, on one core, and find the default relations' facts.

    `texts` is a string, an iterable of strings or of mappings with `text` and optionally `id` and
    `title`, or a pandas, Polars or Arrow table of those. The rows are those of a new warehouse that
    ingested the same. One without an id is known by its place, counting from 0.
    `vocabulary` is as for `acquisition.vocabulary`. `learned` is one or more files of relations
    that `find_facts` has saved.
    """
    analysis, report = Analysis(min_confidence, _relations(learned)), IngestReport()
    recipe = Recipe.of(model, Settings()) if model else _shipped_recipe()
    rows = [] if vocabulary is None else read_vocabulary(vocabulary)
    listed = Vocabulary(listing for row in rows for listing in row.listings())
    unfinished: list[ParsedSentence] = []  # of a document that goes on in the next shard
    shards = cut_into_shards(_documents(texts, text_column, report, analysis.notes))
    for shard in chain([next(shards, [])], shards):  # even with no text, the tables get columns
        with without_garbage_collection():
            documents: list[ParsedDocument] = []
            for passage, sentences in analysis._parse(shard, recipe):
                unfinished += sentences
                if passage.is_last:
                    documents += _in_parts(passage, unfinished)
                    unfinished = []
            analysis._add(documents, listed)
    analysis.notes += report.problems
    return analysis


def _relations(files: _Path | Sequence[_Path]) -> list["LearnedRelation"]:
    if not files:
        return []
    from acquisition.matching.learned_files import read_relation

    return list(map(read_relation, [files] if isinstance(files, str | os.PathLike) else files))


@lru_cache(maxsize=1)
def _shipped_recipe() -> Recipe:
    import numba  # noqa: F401 - with it loaded, even one sentence runs on any cached kernels

    return Recipe.of(None, Settings())


def _documents(
    texts: Any, text_column: str | None, report: IngestReport, notes: list[str]
) -> Iterable[tuple[Passage, str]]:
    selection = Selection({}, report)
    for number, record in enumerate(documents_of(texts, text_column, name="the texts")):
        if isinstance(record, InputError):
            raise record
        identifier = record.id or str(number)
        document = prepared(replace(record, id=identifier), RECORDS)
        if not isinstance(document, Prepared):
            notes.append(
                f"The text {identifier} is left out: it is {getattr(document, 'kind', document)}."
            )
        elif passage := selection.select(document):
            yield passage, document.text


def _in_parts(passage: Passage, sentences: list[ParsedSentence]) -> Iterator[ParsedDocument]:
    size = parts.SENTENCES_PER_PART
    for at in range(0, len(sentences), size):
        place = Place(passage.document_id, not at, len(sentences) > size, passage.date)
        yield ParsedDocument(sentences[0].id, passage.title, sentences[at : at + size], place)


def _in_stored_order(match: Match) -> tuple[Any, ...]:
    spans = match.subject_span or (), match.object_span or ()
    return match.sentence_id, match.subject, match.object, match.pattern, *spans, match.confidence
