import random
from itertools import product

import networkx
import pytest

import acquisition
from acquisition.reading.stored import stored_graphs
from acquisition.searching import matches
from acquisition.searching.pattern import Node, Pattern, read_pattern
from acquisition.searching.steiner import steiner_tree
from parser import InputError
from warehouse import Warehouse

FOUNDED = "{who:Steve Jobs} founded {what:Apple}"
TEXTS = [
    "Ann Lee founded Zenith Corporation.",
    "Plexa Corporation was founded by Bo Chu.",
    "Tom Weller, who founded Acme Corporation, lives in Leeds.",
    "Mary Holt is a banker. She moved to Paris and founded Holt Bank.",
    "Carl Roe never founded Microsoft.",
    "Dan Poe established Delta Corporation.",
    "Farmers grow crops such as wheat.",
]


@pytest.fixture(scope="module")
def db(tmp_path_factory):
    folder = tmp_path_factory.mktemp("search")
    (folder / "in").mkdir()
    for number, text in enumerate(TEXTS):
        (folder / f"in/{number}.txt").write_text(text)
    acquisition.ingest(folder / "in", folder / "search.duckdb")
    return folder / "search.duckdb"


def founders(db, example=FOUNDED, **options):
    return acquisition.search(example, db, **options)["who"].to_pylist()


def test_an_example_finds_passives_relative_clauses_and_pronouns_but_no_denial(db):
    assert founders(db) == ["Ann Lee", "Bo Chu", "Tom Weller", "Mary Holt"]
    assert founders(db, negated=True)[-1] == "Carl Roe"
    assert acquisition.search(FOUNDED, db).column_names == ["who", "what", "document", "sentence"]


@pytest.mark.parametrize("verb", ["founded|established", "~founded"])
def test_other_words_can_stand_in(db, verb):
    assert "Dan Poe" in founders(db, FOUNDED.replace("founded", verb))


def test_one_capture_stops_short_of_another(db):
    [row] = acquisition.search("{kind:Fish} such as {one:bass}", db).to_pylist()
    assert (row["kind"], row["one"]) == ("crops", "wheat")


def test_counting_and_explaining(acquire, db):
    counted = acquire("search", FOUNDED, "--count", "--db", db, "--format", "jsonl").records
    assert counted[0] == {"who": "Ann Lee", "what": "Zenith Corporation", "count": 1}
    explained = acquire("search", FOUNDED, "--explain").out
    assert explained == "{who:person} <-subj- found -obj-> {what:organisation}\n"


@pytest.mark.parametrize(
    ("example", "cause"),
    [
        ("{who Ann} sang", "write a capture as"),
        ("{a:Ann} met {a:Bo}", "two captures are called a"),
        ("{a:Ann} sang. {b:Bo} left.", "several sentences"),
        ("?!", "no words"),
        ("{x:dogs}", "every word"),
    ],
)
def test_a_bad_example_gets_its_reason(example, cause):
    with pytest.raises(InputError, match=cause):
        acquisition.explain_search(example)


def test_a_users_words_are_never_sql(db):
    assert not acquisition.search("{who:Ann} founded O'Brien';--", db).num_rows


@pytest.mark.parametrize("verb", ["write", "direct", "eat"])
def test_the_query_equals_a_walk_over_the_graphs(sample_db, monkeypatch, verb):
    monkeypatch.setattr(matches, "_FIRST_STRETCH", 7)
    acquisition.read_documents(sample_db)
    pattern = Pattern([Node(labels=(verb,)), Node(), Node()], [(0, "subj", 1), (0, "obj", 2)])
    with Warehouse(sample_db) as warehouse:
        found = [hit.sentence for hit in matches.hits(warehouse, pattern, negated=True)]
        ids = [
            number for (number,) in warehouse.query("SELECT sentence_id FROM sentences ORDER BY 1")
        ]
        expected = [
            graph.sentence.text
            for graph, _, _ in stored_graphs(warehouse, ids)
            if any(
                one != other
                for node in graph.below
                if graph.label(node) == verb
                for one, other in product(
                    graph.dependents(node, "subj"), graph.dependents(node, "obj")
                )
            )
        ]
    assert found == expected != []


def test_a_relation_is_learned_from_examples_alone(acquire, write_corpus):
    pairs = [("Ann Lee", "Bo Chu"), ("Tom Weller", "Mary Holt"), ("Carl Roe", "Dan Poe")]
    texts = [f"{a} coached {b}." for a, b in pairs] + [f"{b} phoned {a} again." for a, b in pairs]
    example = "{subject:John Smith} coached {object:Paul Jones}"
    run = acquire(
        "facts",
        write_corpus(*texts),
        "--relation",
        "coach",
        "--example",
        example,
        "--format",
        "jsonl",
    )
    assert {(row["subject"], row["object"]) for row in run.records} == set(pairs)
    assert "mark its two ends" in acquire("facts", "--relation", "coach", "--example", FOUNDED).err


@pytest.mark.parametrize(
    "example",
    [
        FOUNDED,
        "{who:Ann Lee} never founded {what:Apple}",
        "{who:Ann Lee} founded|established Zenith Corporation",
        "{kind:Fish} such as {one:bass}",
        "{who:Ann Lee} sold {what:cars} to IBM in {when:1990}",
        "{who:Ann Lee}",
    ],
)
def test_an_explained_pattern_can_be_searched_for(db, example):
    written = acquisition.explain_search(example)
    assert acquisition.explain_search(written) == written
    assert acquisition.search(written, db) == acquisition.search(example, db)


def test_the_patterns_of_facts_find_their_sentences(sample_db):
    clipped = "Ida Roy (b. Leeds, 3 May 1950; d. Linz, 4 June 2001) was a poet."
    acquisition.ingest([{"id": "clipped", "text": clipped}], sample_db)
    facts = acquisition.find_facts(None, sample_db).facts
    said = {e.pattern: e.sentence for fact in facts for e in fact.evidence if e.pattern[0] == "X"}
    assert len(said) > 10 and any("..." in pattern for pattern in said)
    for pattern, sentence in said.items():
        assert sentence in acquisition.search(pattern, sample_db)["sentence"].to_pylist(), pattern


@pytest.mark.parametrize(
    ("written", "cause"),
    [
        ("X <-subj found -obj-> Y", "not one node"),
        ("X <-subj- found -obj->", "not one node"),
        ("X -of-> X", "one name"),
        ("X -of-> Y; sell -obj-> {z}", "earlier one"),
        ("{count} -of-> Y", "column of its own"),
    ],
)
def test_a_bad_pattern_is_not_taken_for_english(written, cause):
    with pytest.raises(InputError, match=cause):
        acquisition.explain_search(written)


@pytest.mark.parametrize("seed", range(30))
def test_any_tree_is_read_as_it_was_written(seed):
    rng = random.Random(seed)
    kinds = [
        Node(),
        Node(type="place"),
        Node(labels=("a", "b_c")),
        Node(names=("PLACE", "New York")),
    ]
    nodes = [Node("who", "person"), *rng.choices([*kinds, Node(names=("1950",))], k=6)]
    edges = [(rng.randrange(n), rng.choice(["of", "in/at", "(life-from)"]), n) for n in range(1, 7)]
    pattern = Pattern(nodes, [edge[:: rng.choice([1, -1])] for edge in edges], rng.random() < 0.5)

    def shape(tree, node=0, parent=None):
        links = [(d, label) for h, label, d in tree.edges if h == node]
        links += [(h, f"<{label}") for h, label, d in tree.edges if d == node]
        below = sorted(f"{label} {shape(tree, n, node)}" for n, label in links if n != parent)
        return f"{tree.is_negated} {tree.nodes[node]!r} {below}"

    assert shape(read_pattern(str(pattern))) == shape(pattern)


@pytest.mark.parametrize("seed", range(20))
def test_a_steiner_tree_is_near_the_cheapest_of_all_trees(seed):
    rng, whole = random.Random(seed), networkx.connected_watts_strogatz_graph(7, 4, 0.5, seed=seed)
    links = {node: {} for node in whole}
    for one, other, data in whole.edges(data=True):
        data["weight"] = rng.randrange(1, 9)
        links[one][other] = links[other][one] = data["weight"], (one, "", other)
    terminals = rng.sample(range(7), 2 + seed % 3)
    tree = whole.edge_subgraph(edge[::2] for edge in steiner_tree(links, terminals))
    parts = (whole.subgraph({*terminals, *more}) for more in product(range(7), repeat=3))
    parts = [*parts, whole.subgraph(terminals), whole]
    best = min(
        networkx.minimum_spanning_tree(part).size("weight")
        for part in parts
        if networkx.is_connected(part)
    )
    assert networkx.is_tree(tree) and set(terminals) <= set(tree)
    assert tree.size("weight") <= best * (2 - 2 / len(terminals))
