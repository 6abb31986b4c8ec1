"""The sentences and the raw text that are prepared for training."""

import json
import lzma
import random

import pytest

from parser.learning.tables import field_names, lesson_text, name_swaps
from parser.learning.treebank.iob import NamedSentence, Span

PERSON, PLACE, ORGANISATION = ("person",), ("place",), ("organisation",)
RARE = {PERSON: ["Okonjo"], PLACE: [], ORGANISATION: ["Zyntra"]}


def write_records(path, records):
    path.parent.mkdir(parents=True, exist_ok=True)
    data = "".join(json.dumps(record) + "\n" for record in records).encode()
    path.write_bytes(lzma.compress(data) if path.suffix == ".xz" else data)
    return path


def named(text, *spans):
    return NamedSentence(text.split(), [Span(*span) for span in spans])


def test_labelled_characters_become_spans_of_tokens(tmp_path, monkeypatch):
    texts = "Nothing here.", "It rained. Ann Lee left Acme's Expo."
    write_records(tmp_path / "news.jsonl.xz", ({"text": text} for text in texts))
    labels = tmp_path / "labels.tsv"
    labels.write_text(
        "file\trecord\tstart\tend\tnames\n"
        "news\t1\t11\t36\t0:7:person 13:17:organisation 20:24:?\n"
        "news\t0\t0\t13\t\n"
    )
    monkeypatch.setattr(field_names, "LABELS", labels)
    assert list(field_names.model_labelled(tmp_path)) == [
        named("Ann Lee left Acme 's Expo .", (0, 2, PERSON), (3, 4, ORGANISATION), (5, 6, ())),
        named("Nothing here ."),
    ]


@pytest.mark.parametrize(
    ("text", "entities", "spans"),
    [
        ("at Acme Inc ( ACM )", [(1, 6, "Company")], [(1, 3, ORGANISATION), (4, 5, ())]),
        ("at the Acme Group", [(1, 4, "Company")], [(2, 4, ORGANISATION)]),
        ("at the Company", [(1, 3, "Company")], [(2, 3, ())]),
        ("Mr. Lee left in May", [(0, 2, "Person"), (4, 5, "Date")], [(1, 2, PERSON)]),
        ("in France", [(1, 2, "GeopoliticalEntity")], [(1, 2, ("place", "nationality"))]),
        ("at Ohio Steel", [(1, 3, "Company"), (1, 2, "Location")], [(1, 2, PLACE), (2, 3, ())]),
        ("I like Bank of Rome", [], [(2, 3, ()), (3, 4, ()), (4, 5, ())]),
    ],
)
def test_fire_gives_bare_names_and_leaves_other_capitals_unknown(tmp_path, text, entities, spans):
    marked = [{"start": start, "end": end, "type": kind} for start, end, kind in entities]
    path = write_records(tmp_path / "fire.jsonl", [{"tokens": text.split(), "entities": marked}])
    assert list(field_names.fire(path)) == [named(text, *spans)]


def test_litbank_gives_only_sentences_with_a_plain_name(tmp_path):
    text = "The man slept. He met John of Gaunt. Then Captain Ahab saw Nantucket."
    mentions = (
        {
            "document": "a",
            "start": text.index(phrase),
            "end": text.index(phrase) + len(phrase),
            "form": form,
            "type": kind,
        }
        for phrase, form, kind in (
            ("man", "nominal", "person"),
            ("John of Gaunt", "name", "person"),
            ("Captain Ahab", "name", "person"),
            ("Nantucket", "name", "place"),
        )
    )
    documents = [{"id": "a", "text": text}, {"id": "b", "text": text}]
    found = field_names.litbank(
        write_records(tmp_path / "documents.jsonl", documents),
        write_records(tmp_path / "mentions.jsonl", mentions),
    )
    assert list(found) == [
        named("Then Captain Ahab saw Nantucket .", (0, 1, ()), (2, 3, PERSON), (4, 5, PLACE))
    ]


def test_rare_names_are_single_uncommon_words_that_english_lacks():
    sentences = [
        *[named("Okonjo left", (0, 1, PERSON))] * 2,
        *[named("Brazzik left", (0, 1, PERSON))] * 3,
        named("Zyntra left Vorbury", (0, 1, ORGANISATION), (2, 3, PLACE)),
        named("Baker left QXZT", (0, 1, PERSON), (2, 3, ORGANISATION)),
        named("Ulk met Tavrin Molk", (0, 1, PERSON), (2, 4, PERSON)),
        named("Glimmor sold", (0, 1, ("product",))),
    ]
    assert name_swaps.rare_names(sentences) == RARE | {PLACE: ["Vorbury"]}


def test_a_swap_brings_a_name_of_another_type_and_keeps_the_labels(monkeypatch):
    monkeypatch.setattr(name_swaps, "_SHARE_SWAPPED", 1)
    sentences = [
        named("Acme Steel hired Ann today", (0, 2, ORGANISATION), (3, 4, PERSON)),
        named("in the Senate", (2, 3, ORGANISATION)),
        named("a firm ( ACM )", (3, 4, ORGANISATION)),
        named("Ann Lee read Emma", (0, 2, PERSON), (3, 4, ("work",))),
    ]
    assert list(name_swaps.with_swapped_names(sentences, RARE, random.Random(0))) == [
        named("Okonjo hired Zyntra today", (0, 1, ORGANISATION), (2, 3, PERSON))
    ]


def test_a_name_stays_if_no_other_type_has_a_rare_one(monkeypatch):
    monkeypatch.setattr(name_swaps, "_SHARE_SWAPPED", 1)
    sentence = named("Ann left Rome", (0, 1, PERSON), (2, 3, PLACE))
    names = RARE | {ORGANISATION: []}
    assert list(name_swaps.with_swapped_names([sentence], names, random.Random(0))) == [
        named("Ann left Okonjo", (0, 1, PERSON), (2, 3, PLACE))
    ]


def counting(animal, n_sentences):
    return " ".join(f"We saw {n} {animal}." for n in range(n_sentences))


def test_texts_give_passages_in_turn_until_there_are_enough_words():
    texts = counting("cats", 30), counting("dogs", 30)
    found = lesson_text.passages(texts, 2 * 12 * 4, random.Random(0))
    assert sorted(passage.replace("\n\n", " ") for passage in found) == [
        counting("cats", 12),
        counting("dogs", 12),
    ]


def test_passages_repeat_no_sentence_and_end_with_the_texts():
    texts = ["It  rained. We left. It rained.", "It rained. We left.", ""]
    assert list(lesson_text.passages(texts, 100, random.Random(0))) == ["It rained.\n\nWe left."]


def test_lesson_text_reads_only_the_listed_files(tmp_path):
    texts = {"wiki-general-00": "Cats purr.", "other/novels": "She wept.", "unlisted": "We left."}
    for name, text in texts.items():
        write_records(tmp_path / f"corpus/{name}.jsonl.xz", [{"id": name, "text": text}])
    lesson_text.main(tmp_path, tmp_path / "lesson.jsonl")
    lines = (tmp_path / "lesson.jsonl").read_text().splitlines()
    assert sorted(json.loads(line)["text"] for line in lines) == ["Cats purr.", "She wept."]
