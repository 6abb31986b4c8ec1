"""Lists, terms, senses and exports, on a small text about fish and music."""

import io
import json
import math

import networkx
import pytest

import acquisition
from similarity import Thesaurus, build_thesaurus, key_terms
from warehouse import Warehouse

FISH, INSTRUMENTS = "trout salmon pike perch bass".split(), "guitar piano violin flute bass".split()
OF_FISH = [
    "Anglers catch the {}.",
    "We cooked the fresh {}.",
    "The {} swims in lakes.",
    "They sell fish such as {}.",
]
OF_INSTRUMENTS = [
    "She plays the {}.",
    "He tuned the electric {}.",
    "The {} sounds in concerts.",
    "They teach instruments such as the {}.",
]
OTHERS = [
    *["Dealers buy or sell old cars.", "Dealers buy shares.", "Dealers sell shares."] * 4,
    *["Dealers purchase old cars.", "Dealers purchase shares."] * 2,
    *["Astronomers found a black hole.", "Astronomers found a star.", "Astronomers found Mars."]
    * 4,
    "Although (as some say) it rained for 12 days, and although nobody came, we ate the cake; so.",
    "The children in the garden ate the cake with their fingers.",
]


@pytest.fixture(scope="module")
def db(tmp_path_factory):
    folder = tmp_path_factory.mktemp("lexicography")
    kinds = (FISH, OF_FISH), (INSTRUMENTS, OF_INSTRUMENTS)
    lines = [frame.format(word) for words, frames in kinds for word in words for frame in frames]
    (folder / "text.txt").write_text("\n\n".join(lines + OTHERS))
    acquisition.ingest(folder / "text.txt", folder / "words.duckdb")
    build_thesaurus(folder / "words.duckdb", min_count=1)
    return folder / "words.duckdb"


@pytest.fixture
def thesaurus(db):
    with Warehouse(db) as warehouse:
        yield Thesaurus(warehouse)


def test_a_word_is_split_into_labelled_senses(thesaurus):
    senses = {sense.label: sense for sense in thesaurus.senses("bass")}
    assert set(senses["fish"].neighbours[:4]) == set(FISH[:4])
    assert set(senses["instrument"].neighbours[:4]) == set(INSTRUMENTS[:4])
    assert "object of: tune" in senses["instrument"].contexts
    assert senses["fish"].example in [frame.format("bass") for frame in OF_FISH]
    assert len(thesaurus.senses("trout")) == 1


def test_the_command_and_the_view_give_the_same_senses(acquire, db):
    printed = acquire("senses", "bass", "--db", db, "--format", "jsonl").records
    query = "SELECT label FROM senses WHERE word = 'bass' ORDER BY sense"
    stored = acquire("sql", query, "--db", db, "--format", "jsonl").records
    assert [row["label"] for row in printed] == [row["label"] for row in stored] != []
    assert "no word 'zzz'" in acquire("senses", "zzz", "--db", db).err


def test_an_antonym_is_flagged_and_ranked_below_a_synonym(thesaurus):
    assert thesaurus.neighbours("buy")[0].neighbour == "purchase"
    assert thesaurus.opposites("buy") == ["sell"]


def test_names_are_kept_apart_unless_asked(db, tmp_path):
    def neighbours(path):
        with Warehouse(path) as warehouse:
            return [entry.neighbour for entry in Thesaurus(warehouse).neighbours("star")]

    (mixed := tmp_path / "mixed.duckdb").write_bytes(db.read_bytes())
    build_thesaurus(mixed, min_count=1, mix_names=True)
    assert "Mars" in neighbours(mixed) and "Mars" not in neighbours(db)


def test_a_term_has_an_entry_and_is_key(thesaurus, db):
    assert thesaurus.neighbours("black hole")[0][::2] == ("black hole", "star")
    assert [entry[:2] for entry in thesaurus.sketch("black hole")] == [("object of", "find")]
    assert [term for term, *_ in thesaurus.terms_with("hole")] == ["black hole"]
    with Warehouse(db) as warehouse:
        assert "black hole" in [entry.term for entry in key_terms(warehouse)]
        words = [entry.term for entry in key_terms(warehouse, multiword=False, top=100)]
    assert words.index("angler") < words.index("find")


def test_sketches_have_log_dice_and_a_plain_example(thesaurus):
    played = {entry.collocate: entry for entry in thesaurus.collocates("guitar", by_log_dice=True)}[
        "play"
    ]
    assert played.log_dice == pytest.approx(14 + math.log2(2 * 1 / (2 + 5)))
    [eaten] = [entry for entry in thesaurus.sketch("cake") if entry.collocate == "eat"]
    assert eaten.example.startswith("The children")


def test_exports(acquire, db):
    header, *lines = acquire("thesaurus", "--export", "word2vec", "--db", db).out.splitlines()
    vectors = {key: list(map(float, rest)) for key, *rest in (line.split(" ") for line in lines)}
    assert header.split() == [str(len(vectors)), str(len(vectors["black_hole"]))]
    near, far = (sum(map(float.__mul__, vectors["trout"], vectors[w])) for w in ("pike", "flute"))
    assert near > 0.9 > far
    graphml = acquire("thesaurus", "--export", "graphml", "--db", db).out
    assert networkx.read_graphml(io.StringIO(graphml)).has_edge("trout|noun", "pike|noun")
    assert (
        json.loads(acquire("terms", "--db", db, "--format", "jsonl").out.split("\n")[0])["keyness"]
        > 1
    )
