"""Facts as other tools read them."""

import csv
from dataclasses import dataclass

import networkx
import pyarrow
import pytest
from lxml import etree

import acquisition
from acquisition.facts.export import arrow
from acquisition.facts.export.formats import as_graphml, as_neo4j, as_triples
from acquisition.facts.export.graphml import graphml_lines
from acquisition.facts.seeds.files import read_seeds
from acquisition.facts.storage import Evidence, Fact

XSD = "http://www.w3.org/2001/XMLSchema#"


def fact(relation, subject, value, document="d"):
    return Fact(relation, subject, value, 0.9, [Evidence(document, "One,\ntwo.", "X Y")], False)


FACTS = [
    fact("birthdate", "Orla Finch", "1931"),
    fact("birthplace", "Orla Finch", "Oban"),
    fact("deathplace", "Orla Finch", "Oban"),
]


def edge_ids(lines):
    return [edge.get("id") for edge in etree.fromstring("\n".join(lines)).iter("{*}edge")]


def test_graphml_has_names_for_labels_and_an_id_for_each_edge():
    assert sorted(edge_ids(as_graphml(FACTS))) == ["e0", "e1", "e2"]
    graph = networkx.parse_graphml("\n".join(as_graphml(FACTS)))
    assert graph.nodes["Oban"] == {"label": "Oban", "kind": "Entity"}
    assert graph.nodes["1931"] == {"label": "1931", "kind": "Date"}
    assert edge_ids(graphml_lines(networkx.DiGraph(["ab", "ba"]))) == ["e0", "e1"]


def test_the_graph_in_python_keeps_its_labels_and_keys():
    graph = acquisition.as_graph(FACTS)
    assert graph.nodes["1931"]["label"] == "Date"
    assert graph["Orla Finch"]["Oban"][1]["relation"] == "deathplace"


def test_neo4j_gets_names_as_they_are_and_a_line_for_each_row():
    names = ["@Quay", "=Sum", "-ism", 'The "Gull", Ltd\\', "a\\b"]
    facts = [fact("part-of", name, "Fort\r\nWilliam", "+d") for name in names]
    facts.append(fact("part-of", "Uig", "Fort William"))
    nodes, edges = (
        [next(csv.reader([line])) for line in "\n".join(as_neo4j(facts, part)).splitlines()[1:]]
        for part in ("nodes", "edges")
    )
    assert sorted(name for name, _ in nodes) == sorted([*names, "Uig", "Fort William"])
    assert [edge[:6] for edge in edges[:5]] == [
        [n, "Fort William", "PART_OF", "0.9", "+d", "One, two."] for n in names
    ]


@pytest.mark.parametrize(
    ("value", "suffix"),
    [
        ("1900-02-29", ""),
        ("-0001-02-29", ""),
        ("1600-02-29", f"^^<{XSD}date>"),
        ("-0043-03-15", f"^^<{XSD}date>"),
        ("-0062", f"^^<{XSD}gYear>"),
        ("0814-01", f"^^<{XSD}gYearMonth>"),
    ],
)
def test_a_date_is_typed_only_if_it_is_valid(tmp_path, value, suffix):
    lines = list(as_triples([fact("birthdate", "Orla", value)]))
    assert lines[0].endswith(f' "{value}"{suffix} .')
    (tmp_path / "a.nt").write_text("\n".join(lines))
    assert read_seeds(tmp_path / "a.nt")[0] == [("Orla", value)]


def test_a_number_among_numbers_is_no_year():
    facts = [fact("population", town, n) for town, n in (("Uig", "1200"), ("Ayr", "46000"))]
    assert "gYear" not in "".join(as_triples(facts))


def test_names_are_escaped_and_kept_apart():
    lines = list(as_triples([fact("likes", "a b", "a_b"), fact("likes", "a b", '"\\\n\u2028')]))
    assert len({line.split()[0] for line in lines}) == 3
    assert lines[-1].endswith(r' "\"\\\n\u2028"@en .')


def test_a_field_of_evidence_need_not_be_text():
    @dataclass
    class Paged:
        sentence: str
        page: int | None

    expected = pyarrow.struct({"sentence": pyarrow.string(), "page": pyarrow.int64()})
    assert arrow._arrow_type(list[Paged]) == pyarrow.list_(expected)
