"""The benchmarks' scorers, and their check of the data folder."""

import hashlib
import lzma

import pytest

from benchmarks import data
from benchmarks.carb import carb_scores
from benchmarks.relatedness import near_synsets, percent_related

DIGEST = hashlib.sha256(b"text\n").hexdigest()
PLAIN, PACKED = "triples/gold.jsonl", "corpus/other/novels.jsonl.xz"
WORDNET = {
    "noun": """\
  1 A line of the licence.
00000001 05 n 01 animal 0 001 ~ 00000002 n 0000 | a being
00000002 05 n 02 dog 0 domestic_dog 0 001 @ 00000001 n 0000 | a pet
00000003 05 n 01 cat 0 001 @ 00000001 n 0000 | another
00000004 05 n 01 puppy 0 001 @ 00000002 n 0000 | a young dog
00000005 05 n 01 Lassie 0 001 @i 00000002 n 0000 | an instance
00000006 23 n 03 hundred 0 100 0 century 1 000 | ten tens
""",
    "verb": "00000002 38 v 02 dog 0 chase 0 000 01 + 08 00 | to follow\n",
    "adj": """\
00000001 00 a 01 big 0 001 & 00000002 s 0000 | large
00000002 00 s 01 huge(a) 0 001 & 00000001 a 0000 | very large
""",
}


def write(path, content):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(lzma.compress(content) if path.suffix == ".xz" else content)


def test_every_listed_file_has_one_description():
    descriptions = {name: data.description_of(name) for name in data.listed_files()}
    assert "English Web Treebank" in next(d for n, d in descriptions.items() if "/ewt/" in n)
    assert descriptions[PLAIN].endswith("`predicate`, `object`, `qualifiers`.")


@pytest.mark.parametrize(
    ("content", "fault"), [(b"text\n", None), (b"other\n", "its content differs"), (None, PLAIN)]
)
def test_the_check_names_a_changed_or_missing_file(tmp_path, monkeypatch, capsys, content, fault):
    write(tmp_path / PACKED, b"text\n")
    if content:
        write(tmp_path / PLAIN, content)
    write(tmp_path / "sums", f"{DIGEST}  {PACKED}\n{DIGEST}  {PLAIN}\n".encode())
    monkeypatch.setattr(data, "CHECKSUMS", tmp_path / "sums")
    monkeypatch.setattr("sys.argv", ["data", str(tmp_path)])
    with pytest.raises(SystemExit) as stop:
        data.main()
    lines = capsys.readouterr().out.splitlines()
    if fault:
        assert fault in lines[0]
        assert lines[1:] == [f"  {data.description_of(PLAIN)}", "1 of 2 files match."]
    else:
        assert lines == ["2 of 2 files match."]
    assert stop.value.code == bool(fault)


def triples(texts, document="a"):
    return [
        {"document": document, "subject": s, "predicate": p, "object": o or None, "qualifiers": q}
        for s, p, o, *q in (text.split("|") for text in texts)
    ]


@pytest.mark.parametrize(
    ("gold", "found", "scores"),
    [
        (["Ann|ate|figs"], ["Ann|ate|figs"], (100, 100, 100)),
        (["Ann|ate|figs"], [], (0, 0, 0)),
        (["Ann|ate|figs"], ["Ann|sold|figs"], (0, 0, 0)),
        (["Ann|ate|figs"], ["Ann|ate|"], (0, 0, 0)),
        (["Ann|ate|"], ["Ann|ate|figs"], (100, 100, 100)),
        (["Ann|ate|figs|at noon"], ["Ann|ate|figs"], (100, 60, 75)),
        (["Ann|ate|figs"], ["Ann|ate|figs figs figs"], (60, 100, 75)),
        (["Ann|ate|figs"], ["figs|ate|Ann"], (100 / 3,) * 3),
        (["Ann|said|we won"], ["we won|said|Ann"], (100, 100, 100)),
        (["Ann|ate|figs"], ["Ann|ate|figs"] * 2, (50, 100, 200 / 3)),
        (["Ann|ate|figs", "Ann|ate|nuts"], ["Ann|ate|figs and nuts"], (60, 100, 75)),
    ],
)
def test_carb_scores(gold, found, scores):
    assert carb_scores(triples(gold), triples(found)) == pytest.approx(scores)


def test_carb_matches_within_a_sentence_and_ignores_those_without_gold():
    gold = triples(["Ann|ate|figs"], 1) + triples(["Bob|ate|nuts"], 2)
    found = triples(["Ann|ate|figs"], "1") + triples(["Bob|ate|nuts"], 3)
    assert carb_scores(gold, found) == pytest.approx((100, 50, 200 / 3))


@pytest.fixture
def near(tmp_path):
    for pos, text in WORDNET.items():
        (tmp_path / f"data.{pos}").write_text(text)
    return near_synsets(tmp_path)


@pytest.mark.parametrize(
    ("word", "pos", "neighbour", "percent"),
    [
        ("dog", "noun", "domestic dog", 10),
        ("dog", "noun", "animal", 10),
        ("dog", "noun", "puppy", 10),
        ("dog", "noun", "cat", 10),
        ("hundred", "noun", "century", 10),
        ("dog", "verb", "chase", 10),
        ("big", "adj", "huge", 10),
        ("dog", "noun", "chase", 0),
        ("dog", "noun", "Lassie", 0),
        ("puppy", "noun", "animal", 0),
        ("wug", "noun", "blick", 0),
    ],
)
def test_which_words_are_related(near, word, pos, neighbour, percent):
    assert percent_related([(word, pos)], [(word, pos, neighbour)], near) == percent


def test_ten_neighbours_count_for_each_word_even_if_it_has_none(near):
    rows = [("dog", "noun", other) for other in ("cat", "puppy", *"abcdefgh", "animal")]
    assert percent_related([("dog", "noun"), ("cat", "noun")], rows, near) == 10
