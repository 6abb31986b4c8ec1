"""Names and pronouns against their gold sets, beside spaCy and the nearest name."""

import csv
import json
import tempfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path

import acquisition
from benchmarks.common import arguments, load_spacy, print_table
from parser import Parser, TextFile
from parser.learning.evaluation.tally import Tally
from parser.learning.treebank.iob import NamedSentence, read_iob
from warehouse import Warehouse

TYPES = ("person", "place", "organisation")
_SPACY_TYPES = {"PERSON": "person", "ORG": "organisation"}
_SPACY_TYPES |= dict.fromkeys(("LOC", "GPE", "FAC"), "place")
_Names = Iterable[Iterable[tuple[int, int, str]]]


def name_scores(gold: Sequence[NamedSentence], found: _Names) -> list[float]:
    """A span must be exact, but for a leading "the" and a closing "'s"."""

    def trimmed(names: _Names) -> set[tuple[int, int, int, str]]:
        return {
            (
                n,
                start + (words[start].lower() == "the"),
                end - (words[end - 1] in ("'s", "’s")),
                kind,
            )
            for n, ((words, _), sentence_names) in enumerate(zip(gold, names, strict=True))
            for start, end, kind in sentence_names
        }

    wanted = trimmed([(a, b, types[0]) for a, b, types in s.spans if len(types) == 1] for s in gold)
    given, scores = trimmed(found), []
    for types in TYPES, *((kind,) for kind in TYPES):
        one, other = ({span for span in side if span[-1] in types} for side in (wanted, given))
        scores.append(Tally(len(one & other), len(other), len(one)).f1)
    return scores


def name_rows(data: Path, model: str | None, spacy: str | None) -> Iterator[tuple[object, ...]]:
    parser = Parser(model)

    def ours(sentences: list[list[str]]) -> _Names:
        parses = parser.parse_tokenized(sentences)
        return [[(name.start, name.end, name.type) for name in p.entities] for p in parses]

    systems: dict[str, Callable[[list[list[str]]], _Names]] = {"ccg-acquire": ours}
    systems |= {"spaCy": lambda sentences: _by_spacy(spacy, sentences)} if spacy else {}
    for name in "news", "wikigold", "web", "wikigold, in lower case":
        case = str.lower if "lower" in name else str
        gold = list(read_iob(data / f"entities/dev/{name.partition(',')[0]}.iob"))
        for system, find in systems.items():
            yield name, system, *name_scores(gold, find([list(map(case, s.words)) for s in gold]))


def _by_spacy(package: str, sentences: list[list[str]]) -> _Names:
    from spacy.tokens import Doc

    nlp = load_spacy(package, ("parser", "lemmatizer", "tagger", "attribute_ruler"))
    docs = nlp.pipe(Doc(nlp.vocab, words) for words in sentences)
    return [[(e.start, e.end, _SPACY_TYPES.get(e.label_, "")) for e in doc.ents] for doc in docs]


def pronoun_rows(path: Path, model: str | None) -> Iterator[tuple[object, ...]]:
    """GAP's measure: whether the pronoun has the same entity as each of two names."""
    rows = list(csv.DictReader(TextFile(path).lines(), delimiter="\t", quoting=csv.QUOTE_NONE))
    with tempfile.TemporaryDirectory() as folder:
        corpus, db = Path(folder, "gap.jsonl"), Path(folder, "gap.duckdb")
        corpus.write_text(
            "".join(json.dumps({"id": r["ID"], "text": r["Text"]}) + "\n" for r in rows)
        )
        acquisition.ingest(corpus, db, model=model)
        acquisition.read_documents(db)
        with Warehouse(db) as warehouse:
            mentions = warehouse.query(
                "SELECT document_id, char_start, char_end, entity_id FROM mentions"
            )
    entities = {
        (document, at): e for document, start, end, e in mentions for at in range(start, end)
    }
    ours, nearest = Tally(), Tally()
    for row in rows:
        at = {
            name: int(row[f"{name}-offset"]) + len(row[name]) - 1 for name in ("A", "B", "Pronoun")
        }
        pronoun_entity = entities.get((row["ID"], at["Pronoun"]))
        for name in "AB":
            is_true = row[f"{name}-coref"].upper() == "TRUE"
            is_linked = pronoun_entity is not None and pronoun_entity == entities.get(
                (row["ID"], at[name])
            )
            is_nearest = (name == "B") == (at["B"] < at["Pronoun"])
            ours.add(is_linked and is_true, is_linked, is_true)
            nearest.add(is_nearest and is_true, is_nearest, is_true)
    for system, tally in ("ccg-acquire", ours), ("The nearer name", nearest):
        yield system, tally.precision, tally.recall, tally.f1


def main() -> None:
    cli = arguments(__doc__)
    cli.add_argument("--spacy", help="the package of spaCy's small English model")
    cli.add_argument("--model")
    options = cli.parse_args()
    print_table(
        ("Gold", "System", "F1", *TYPES), name_rows(options.data, options.model, options.spacy)
    )
    pronouns = pronoun_rows(options.data / "entities/pronouns/dev.tsv", options.model)
    print_table(("Pronouns", "Precision", "Recall", "F1"), pronouns)


if __name__ == "__main__":
    main()
