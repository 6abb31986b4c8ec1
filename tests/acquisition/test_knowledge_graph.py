import csv
import io
import re

import networkx
import pytest

import acquisition
from acquisition.analysis import knowledge
from acquisition.facts.export.formats import as_graphml
from acquisition.facts.storage import Evidence, Fact


@pytest.fixture
def found(write_corpus, tmp_path):
    def find(*documents, relation=None, **options):
        acquisition.ingest(write_corpus(*documents), tmp_path / "graph.duckdb")
        facts = acquisition.find_facts(relation, tmp_path / "graph.duckdb", workers=1, **options)
        return {(fact.relation, fact.subject, fact.object) for fact in facts.facts}

    return find


def test_one_pass_finds_several_relations_across_sentences(found):
    text = (
        "Ida Roy is a Canadian chemist. She graduated from McGill University. Roy married Tom Lee."
    )
    assert found(text) == {
        ("citizenship", "Ida Roy", "Canada"),
        ("role", "Ida Roy", "chemist"),
        ("education", "Ida Roy", "McGill University"),
        ("spouse", "Ida Roy", "Tom Lee"),
        ("spouse", "Tom Lee", "Ida Roy"),
    }


def test_what_only_looks_like_a_fact_gives_none(found):
    texts = (
        "Ida Roy and Tom Lee opened the meeting.",
        "Tom Lee was fined on the evening of 9 June 1987.",
        "Ida Roy plans to marry Carl Dunn.",
        "Carl Dunn was not born in Leeds.",
    )
    assert found(*texts) == set()


def test_only_new_documents_are_matched(found, monkeypatch):
    first = "Ida Roy was born in 1950."
    found(first)
    seen, find = [], knowledge.find_matches

    def spy(classifier, graphs):
        graphs = list(graphs)
        seen.extend(stored.graph.sentence.text for stored in graphs)
        return find(classifier, graphs)

    monkeypatch.setattr(knowledge, "find_matches", spy)
    facts = found(first, "Tom Lee was born in 1960.")
    assert seen == ["Tom Lee was born in 1960."] and len(facts) == 2


def test_a_relation_to_numbers(found, tmp_path):
    towns = {"Leeds": 812000, "Linz": 204000, "Graz": 291000, "York": 210000, "Bath": 94000}
    texts = [f"{town} has a population of {n:,}." for town, n in towns.items()]
    texts += [f"{town} has {n} schools." for n, town in enumerate(towns, 20)]
    seeds = tmp_path / "seeds.csv"
    seeds.write_text("".join(f"{town},{n}\n" for town, n in list(towns.items())[:4]))
    expected = {("population", town, str(n)) for town, n in towns.items()}
    assert found(*texts, relation="population", seeds=seeds) == expected


def test_all_that_is_known_of_one_subject(acquire, sample_db):
    facts = acquire("facts", "--subject", "Marie Curie", "--format", "jsonl").records
    assert {"birthdate", "deathdate"} <= {fact["relation"] for fact in facts}
    assert all("Marie Curie" in (fact["subject"], fact["object"]) for fact in facts)


def test_the_graph_formats_agree(acquire, sample_db):
    def output(name):
        return acquire("facts", "--relation", "P569", "--relation", "spouse", "--format", name).out

    graph = networkx.parse_graphml(output("graphml"), force_multigraph=True)
    nodes, edges = (list(csv.DictReader(io.StringIO(output(n)))) for n in ("nodes", "edges"))
    assert {node["name:ID"] for node in nodes} == set(graph)
    assert sorted((e[":START_ID"], e[":END_ID"]) for e in edges) == sorted(graph.edges())
    assert {edge[":TYPE"] for edge in edges} == {"BIRTHDATE", "SPOUSE"}
    assert len(re.findall(r"^<\S+ <http://www.wikidata.org/prop/", output("nt"), re.M)) == len(
        edges
    )


def test_text_stays_text_in_graphml():
    name = '<b a="1">&amp;'
    fact = Fact("own", name, "x\x00y", 0.9, [Evidence("d", "]]>\x0b", "X ... Y")], False)
    assert set(networkx.parse_graphml("\n".join(as_graphml([fact])))) == {name, "x y"}
