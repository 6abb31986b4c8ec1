import io

import pyarrow.parquet
import pytest

import acquisition
from acquisition.facts import summing
from acquisition.facts.seeds.files import read_seeds
from parser import InputError
from warehouse import Warehouse

PEOPLE = ["Anna Berg", "Carl Dunn", "Emma Frost", "George Hale", "Irene Jones", "Karl Lind"]
SCHOOLS = ["Yale", "Oxford", "Harvard", "Cambridge", "Princeton", "Stanford"]


@pytest.fixture
def facts_of(write_corpus, tmp_path):
    def find(relation, *documents, **options):
        acquisition.ingest(write_corpus(*documents), tmp_path / "facts.duckdb")
        found = acquisition.find_facts(relation, tmp_path / "facts.duckdb", **options).facts
        return {fact.subject: fact.object for fact in found}

    return find


@pytest.mark.parametrize(
    ("title", "text", "expected"),
    [
        (
            None,
            "Jan van der Berg (born 3 June 1961) is a cyclist.",
            {"Jan van der Berg": "1961-06-03"},
        ),
        (None, "Sir J. R. Hartley (1756–1791) was a poet.", {"J. R. Hartley": "1756"}),
        (
            None,
            "Mary Ann Cole is a poet. She was born on June 3rd, 1961.",
            {"Mary Ann Cole": "1961-06-03"},
        ),
        ("Ida Roy (poet)", "Ida Roy is a poet. Roy was born c. 1760.", {"Ida Roy (poet)": "1760"}),
        ("Ida Roy", "Born in Linz, Austria in 1950, she became a nurse.", {"Ida Roy": "1950"}),
        ("Zeno", "Zeno (334 BC – 262 BC) was a philosopher.", {"Zeno": "-0333"}),
        ("Tom Lee", "Tom Lee is a poet. His father was born in 1920.", {}),
        ("Tom Lee", "Tom Lee is a poet. His father was a miner. He was born in 1920.", {}),
        ("Tom Lee", "Tom Lee was not born in 1920. He might have been born in 1930.", {}),
        ("Long War", "The Long War (1593–1626) was a war between two empires.", {}),
        (
            "Tom Lee",
            "Tom Lee (born 1950) is a poet. His father, Tom Lee (1920–1990), was a miner.",
            {"Tom Lee": "1950", "Tom Lee (father)": "1920"},
        ),
    ],
)
def test_birth_dates_from_the_shipped_patterns(facts_of, title, text, expected):
    assert facts_of("birthdate", (title, text)) == expected


@pytest.mark.parametrize(
    ("relation", "subject", "value"),
    [
        ("deathdate", "Marie Curie", "1934-07-04"),
        ("birthplace", "Nelson Mandela", "Mvezo"),
        ("deathplace", "Jane Austen", "Winchester"),
        ("spouse", "Diego Rivera", "Frida Kahlo"),
        ("director", "Jaws (film)", "Steven Spielberg"),
        ("author", "Things Fall Apart", "Chinua Achebe"),
        ("inventor", "telephone", "Alexander Graham Bell"),
        ("founder", "Microsoft", "Paul Allen"),
        ("capital", "Kenya", "Nairobi"),
    ],
)
def test_each_builtin_relation_on_the_sample(sample_db, relation, subject, value):
    assert (subject, value) in [
        (f.subject, f.object) for f in acquisition.find_facts(relation, sample_db).facts
    ]


def test_a_contrasted_name_gives_no_fact(facts_of):
    text = "The telephone was invented by Elisha Gray, not Alexander Bell."
    assert "Alexander Bell" not in facts_of("inventor", text).values()


def test_evidence_adds_up_and_a_conflict_stays_visible(acquire, write_corpus):
    texts = (
        "Ida Roy was born in 1950.",
        "Ida Roy (born 3 May 1950) is a poet.",
        "Ida Roy was born in 1951.",
    )
    [fact] = acquire(
        "facts", write_corpus(*texts), "--relation", "birthdate", "--format", "jsonl"
    ).records
    assert (fact["object"], fact["disputed"]) == ("1950-05-03", True)
    assert {evidence["document"] for evidence in fact["evidence"]} == {"d1", "d2"}
    assert acquire("sql", "SELECT object FROM facts ORDER BY 1", "--format", "tsv").out.split()[
        1:
    ] == ["1950-05-03", "1951"]


def test_two_people_who_share_a_name_stay_apart(acquire, write_corpus):
    corpus = write_corpus(
        *(("John Hill", f"John Hill was born in {year}.") for year in (1716, 1948))
    )
    found = acquire("facts", corpus, "--relation", "birthdate", "--format", "jsonl").records
    assert sorted((fact["object"], fact["disputed"]) for fact in found) == [
        ("1716", False),
        ("1948", False),
    ]


def test_a_new_relation_is_bootstrapped_from_seeds(acquire, write_corpus, tmp_path):
    pairs = list(zip(PEOPLE, SCHOOLS, strict=True))
    texts = [f"{person} graduated from {school}." for person, school in pairs]
    texts += [f"{person} studied at {school}." for person, school in pairs[4:]]
    texts += [f"{person} lives in Boston." for person in PEOPLE] + ["Mona Nash studied at Cornell."]
    (tmp_path / "seeds.csv").write_text("".join(f"{a},{b}\n" for a, b in pairs[:4]))
    (tmp_path / "wrong.csv").write_text("Karl Lind,Stanford\n")
    command = (
        "facts",
        write_corpus(*texts),
        "--relation",
        "school",
        "--seeds",
        "seeds.csv",
        "--min-confidence",
        0.35,  # a wording that no seed has is never sure
        "--format",
        "jsonl",
    )

    def found(*options):
        return {(fact["subject"], fact["object"]) for fact in acquire(*command, *options).records}

    assert found("--rounds", 1) == set(pairs)
    assert found() == {*pairs, ("Mona Nash", "Cornell")}
    assert [
        (p["pattern"], p["round"])
        for p in acquire("facts", "--patterns", "--format", "jsonl").records
    ] == [
        ("X <-subj- graduate -from-> Y", 1),
        ("X <-subj- study -in/at-> Y", 2),
    ]
    assert ("Karl Lind", "Stanford") not in found("--negative-seeds", "wrong.csv")


def test_an_empty_result_says_why(acquire, write_corpus, tmp_path):
    (tmp_path / "seeds.tsv").write_text("Nobody Known\tNowhere\n")
    corpus = write_corpus("Ida Roy was born in 1950.")
    assert "none of the" in acquire("facts", corpus, "--relation", "capital").err
    assert "no sentence links" in acquire("facts", "--relation", "home", "--seeds", "seeds.tsv").err
    assert (
        "Lower --min-confidence"
        in acquire("facts", "--relation", "birthdate", "--min-confidence", 1).err
    )


def test_a_failed_run_leaves_the_old_facts(sample_db, monkeypatch):
    count = len(acquisition.find_facts("birthdate", sample_db).facts)
    store = summing.store
    monkeypatch.setattr(summing, "store", lambda *given: store(*given[:2], []) or 1 / 0)
    with pytest.raises(ZeroDivisionError):
        acquisition.find_facts("birthdate", sample_db)
    with Warehouse(sample_db) as warehouse:
        assert warehouse.summary()["facts"] == count >= 20


def test_exports_read_back(acquire, sample_db, tmp_path):
    from acquisition.facts.export.formats import as_parquet

    facts = acquisition.find_facts("birthdate", sample_db).facts
    expected = [(fact.subject, fact.object) for fact in facts]
    (tmp_path / "facts.nt").write_text(
        acquire("facts", "--relation", "birthdate", "--format", "nt").out
    )
    assert read_seeds(tmp_path / "facts.nt") == (expected, [])
    rows = pyarrow.parquet.read_table(io.BytesIO(as_parquet(facts))).to_pylist()
    assert [(row["subject"], row["object"]) for row in rows] == expected


_LABEL = "<http://www.w3.org/2000/01/rdf-schema#label>"


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("subject\tobject\nÉva Kis\t1961-06-03\n", None),
        ("Éva Kis\t3 June 1961\n", None),
        (
            "<mediawiki><page><title>Éva Kis</title><ns>0</ns><revision><text>{{Infobox person\n"
            "| birth_date = {{birth date|1961|6|3}} (age 9)\n}}"
            "</text></revision></page></mediawiki>",
            "birth_date",
        ),
        ('Birthdays\n\nObject;Subject\n"June 3rd, 1961";Éva Kis\n;\n', None),
        (
            "item,itemLabel,dob\nhttp://www.wikidata.org/entity/Q1,Éva Kis,1961-06-03T00:00:00Z\n",
            None,
        ),
        (
            f'<http://w/Q1> {_LABEL} "Kis Éva"@hu .\n<http://w/Q1> <http://w/P19> <http://w/Q2> .\n'
            f'<http://w/Q1> <http://w/P569> "1961-06-03"^^<http://x#date> .\n'
            f'<http://w/Q1> {_LABEL} "\\u00C9va Kis"@en .\n',
            "wdt:P569",
        ),
        ('<http://dbpedia.org/resource/%C3%89va_Kis> <http://d/birthDate> "1961-06-03" .\n', None),
        (
            '<http://f/ns/m.01>\t<http://f/ns/people.person.date_of_birth>\t"1961-06-03"\t.\n'
            '<http://f/ns/m.01>\t<http://f/ns/type.object.name>\t"Éva Kis"@en\t.\n',
            "/people/person/date_of_birth",
        ),
    ],
)
def test_every_kind_of_seeds_file(tmp_path, text, name):
    (tmp_path / "seeds").write_text(text, encoding="utf-8")
    seeds, notes = read_seeds(tmp_path / "seeds", name)
    assert seeds == [("Éva Kis", "1961-06-03")]
    assert len(notes) == ("itemLabel" in text)  # only there were columns chosen


def test_doubtful_seeds_are_reported_with_their_line(tmp_path):
    (tmp_path / "seeds.csv").write_text("subject,object\nA,1950\nB,03.06.1961\nC,unknown\n")
    seeds, warnings = read_seeds(tmp_path / "seeds.csv")
    assert seeds == [("A", "1950"), ("B", "1961")]
    assert "line 3: 03.06.1961 could be day first" in warnings[0] and "line 4" in warnings[1]
    (tmp_path / "seeds.csv").write_text("only one column\n")
    with pytest.raises(InputError, match=r"seeds\.csv: seeds need two columns"):
        read_seeds(tmp_path / "seeds.csv")


def test_a_weak_match_is_not_stored_as_the_rival_of_a_confident_fact(sample_db):
    acquisition.find_facts("birthplace", sample_db)
    with Warehouse(sample_db) as warehouse:
        assert warehouse.query("SELECT object FROM facts WHERE subject LIKE '%Mozart'") == [
            ("Salzburg",)
        ]
