import pytest

import acquisition
from acquisition.english.dates import find_dates
from acquisition.english.money import find_money
from acquisition.facts.export.formats import as_graph, as_neo4j, as_triples
from acquisition.facts.making.labelling import read_answer
from acquisition.facts.qualifiers import agreed, overlap
from acquisition.facts.seeds.files import read_seeds
from acquisition.matching.match import Qualifiers
from parser import split_sentences


def facts_in(text, relation, date=None):
    rows = acquisition.analyse([{"text": text, "date": date}]).facts.to_pylist()
    return [row for row in rows if row["relation"] == relation]


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("It paid $4.5 million and €300,000.", ["4500000 USD", "300000 EUR"]),
        ("A C$2bn loan, or 70 billion yen.", ["2000000000 CAD", "70000000000 JPY"]),
        ("Rs. 1,20,000 and CHF 9m.", ["120000 INR", "9000000 CHF"]),
        ("He ate 3 pounds of pears in 1990, at 5% off.", []),
    ],
)
def test_amounts_of_money(text, values):
    assert [money.value for money in find_money(text)] == values


@pytest.mark.parametrize("written", ["07MAR1954", "1954-Mar-07", "7.III.1954", "7/Mar/1954"])
def test_dates_as_records_write_them(written):
    assert [date.value for date in find_dates(f"Filed {written}.")] == ["1954-03-07"]


@pytest.mark.parametrize(
    ("text", "written", "expected"),
    [
        ("The mill closed on Friday.", "2021-06-09", ["2021-06-04"]),
        ("The mill will close on Friday.", "2021-06-09", ["2021-06-11"]),
        ("The mill closed yesterday.", "2021-01-01", ["2020-12-31"]),
        ("The mill closed last month.", "2021-01-15", ["2020-12"]),
        ("The mill closed on 3 November.", "2021-02-01", ["2020-11-03"]),
        ("The mill closed on Friday.", None, []),
        ("The mill opens every Friday.", "2021-06-09", []),
        ("It was the last year of the war.", "2021-06-09", []),
        ("The mill opened in 1880. It burned two years later.", None, ["1880", "1882"]),
        ("It opened in April 1880. It burned on 2 June.", "2021-06-09", ["1880-04", "1880-06-02"]),
        ("It opened in April 1880. It burned on 2 January.", None, ["1880-04"]),
    ],
)
def test_dates_told_from_others(text, written, expected):
    entities = acquisition.analyse([{"text": text, "date": written}]).entities.to_pylist()
    assert sorted(row["name"] for row in entities if row["type"] == "date") == expected


def test_a_document_whose_date_changes_is_read_again(tmp_path):
    db, record = (
        tmp_path / "w.duckdb",
        {"id": "a", "text": "The sculptor Edda Marsh died on Monday."},
    )
    for written, died in ("2020-05-06", "2020-05-04"), ("2020-05-13", "2020-05-11"):
        acquisition.ingest([record | {"date": written}], db)
        assert [fact.object for fact in acquisition.find_facts("deathdate", db).facts] == [died]


@pytest.mark.parametrize(
    ("text", "post", "said"),
    [
        ("Peru's health minister, Ana Quispe, resigned.", "health minister", {"role_at": "Peru"}),
        (
            "Former Siemens treasurer Paul Weiss was sued.",
            "treasurer",
            {"role_at": "Siemens", "former": True},
        ),
        (
            "Lena Holt served as president of Oxfam from 1998 to 2004.",
            "president",
            {"role_at": "Oxfam", "since": "1998", "until": "2004"},
        ),
        (
            "Tom Reeve has been head of research at Nokia since 2011.",
            "head of research",
            {"since": "2011", "until": None},
        ),
    ],
)
def test_a_role_with_where_and_when(text, post, said):
    [fact] = facts_in(text, "role")
    assert fact["object"] == post and said.items() <= fact.items()


def test_a_director_of_two_firms_has_two_roles():
    text = "Lena Holt is a director of Nokia. Lena Holt is a director of Siemens."
    assert sorted(fact["role_at"] for fact in facts_in(text, "role")) == ["Nokia", "Siemens"]


def test_a_firm_that_is_left_unsaid_is_the_only_one_just_named():
    title = "Chief executive Lena Holt said that orders had risen."
    [fact] = facts_in(f"Nokia Corp. raised its forecast. {title}", "ceo")
    assert (fact["subject"], fact["object"]) == ("Nokia Corp.", "Lena Holt")
    assert not facts_in(f"Nokia Corp. sued Siemens AG. {title}", "ceo")


@pytest.mark.parametrize(
    ("text", "relation"),
    [
        ("Historians doubt the tale that Olaf Brandt died in 1602.", "deathdate"),
        ("A pamphlet insinuates that Olaf Brandt was born in Riga.", "birthplace"),
        ("Olaf Brandt died in a 1974 Buick.", "deathdate"),
        ("Olaf Brandt was born ahead of 1900.", "birthdate"),
        ("Siemens shelved its acquisition of Nokia.", "owner"),
        ("Siemens raised money to buy Nokia.", "owner"),
        ("Olaf Brandt is the vice chairman of Nokia.", "chair"),
        ("Olaf Brandt is the brother-in-law of Piet Dekker.", "sibling"),
    ],
)
def test_what_the_text_does_not_assert_is_no_fact(text, relation):
    assert not facts_in(text, relation)


def test_a_neutral_report_counts_for_less():
    clause = "Olaf Brandt died in 1602."
    [plain], [reported] = (facts_in(t, "deathdate") for t in (clause, f"Police said that {clause}"))
    assert 0.5 < reported["confidence"] < plain["confidence"]


def test_a_purchase_has_its_price_in_every_export_and_money_can_be_captured(tmp_path):
    acquisition.ingest(
        [{"text": "Siemens bought Nokia for €2.5bn in 2009."}], db := tmp_path / "w.duckdb"
    )
    [fact] = facts = acquisition.find_facts("owner", db).facts
    assert (fact.since, fact.amount, fact.currency) == ("2009", 2.5e9, "EUR")
    assert fact.evidence[0].amount == 2.5e9
    assert [about["amount"] for *_, about in as_graph(facts).edges(data=True)] == [2.5e9]
    assert list(as_neo4j(facts, "edges"))[1].endswith(",2009,,,,2500000000.0,EUR")
    (tmp_path / "facts.nt").write_text(triples := "\n".join(as_triples(facts)), encoding="utf-8")
    assert '<urn:ccg-acquire:currency> "EUR"' in triples
    assert read_seeds(tmp_path / "facts.nt")[0] == [("Nokia", "Siemens")]
    found = acquisition.search("{who:IBM} bought Nokia for {price:$5 million}", db)
    assert found["price"].to_pylist() == ["€2.5bn"]


def test_a_fact_has_the_qualifiers_that_its_evidence_agrees_on():
    evidence = [Qualifiers("1990", "1995"), Qualifiers("1990-04", "1996", True), Qualifiers()]
    assert agreed(evidence) == Qualifiers("1990-04", None, True)


@pytest.mark.parametrize(
    ("one", "other", "expected"),
    [
        (("1990", "1995"), ("1995", "1999"), False),
        (("1990", "1995"), ("1993", None), True),
        (("1990", "1995"), ("1990", "1995"), True),
        (("1990", None), ("1993", None), False),
        (("1990-05", "1995"), ("1980", "1990"), False),
    ],
)
def test_terms_overlap_only_where_that_is_sure(one, other, expected):
    terms = Qualifiers(*one), Qualifiers(*other)
    assert overlap(*terms) == overlap(*terms[::-1]) == expected


def test_holders_of_one_office_dispute_it_only_at_one_time():
    terms = ("Ada Voss", 1990, 1995), ("Ben Okri", 1995, 2001), ("Cy Marsh", 1998, 2003)
    text = " ".join(f"{name} was the CEO of Nokia from {a} to {b}." for name, a, b in terms)
    assert {f["object"] for f in facts_in(text, "ceo") if f["disputed"]} == {"Ben Okri", "Cy Marsh"}


@pytest.mark.parametrize(
    ("text", "count"),
    [
        ("They saluted Cmdt. Brel at noon.", 1),
        ("It costs Tsh. 900 a day.", 1),
        ("He went to Rio. 40 men followed.", 2),
    ],
)
def test_an_abbreviation_is_told_by_its_shape(text, count):
    assert len(list(split_sentences(text))) == count


def test_an_answer_becomes_offsets_of_the_nearest_words():
    fact = read_answer(
        "? employer | Roy | Acme | since 1990 | former", "Roy said Roy left Acme in 1990.", 100
    )
    assert fact == ("employer", (109, 112), (118, 122), {"since": (126, 130)}, True, True)
    with pytest.raises(ValueError, match="not in the sentence"):
        read_answer("employer | Roy | Orbis", "Roy left Acme.", 0)
