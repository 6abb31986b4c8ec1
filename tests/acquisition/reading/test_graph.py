from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from acquisition.reading import rules
from acquisition.reading.document import read_document
from acquisition.reading.graph import Graph
from acquisition.reading.tables import as_tables
from tests.sentences import edges, graph, sentence, shown

ROY = "[Roy:person]"


@pytest.mark.parametrize(
    ("text", "relations", "expected"),
    [
        (
            f"[Emma:work] was/VBD/be written/VBN/write by {ROY}",
            "ncsubj written Emma obj, passive written, ncmod written by, dobj by Roy",
            {"write obj Emma", "write subj Roy"},
        ),
        (
            f"{ROY} is/VBZ/be a poet",
            "ncsubj is Roy, xcomp is poet",
            {"Roy is poet", "be subj Roy"},
        ),
        (f"{ROY} , a poet", "ncmod Roy poet", {"Roy is poet"}),
        ("her death in 1950", "ncmod death her poss", {"die subj her", "die when 1950"}),
        ("the town of [Linz:place]", "ncmod town of, dobj of Linz", {"town is Linz"}),
        (
            "born/VBN/bear in [Linz:place] , [Austria:place]",
            "ncmod born in, dobj in Linz, dobj in Austria, conj COMMA Linz, conj COMMA Austria",
            {"bear in/at Linz", "Linz appos Austria"},
        ),
        (
            f"{ROY} wrote/VBD/write [War and Peace:work]",
            "ncsubj wrote Roy, dobj wrote War, dobj wrote Peace, conj and War, conj and Peace",
            {"write subj Roy", "write obj War and Peace"},
        ),
        (
            f"{ROY} passed/VBD/pass away/RB",
            "ncsubj passed Roy, ncmod passed away",
            {"pass_away subj Roy"},
        ),
        ("died/VBD/die after 1340", "ncmod died after, dobj after 1340", {"die after 1340"}),
    ],
)
def test_paraphrases_get_the_same_edges(text, relations, expected):
    assert edges(graph(text, relations)) == expected


EXAMPLES = {
    rules.attach_titles: (
        f"[Acme:organisation] founder {ROY}",
        "ncmod Roy Acme, ncmod Roy founder",
        {"founder of Acme"},
        {"Roy nn Acme"},
    ),
    rules.share_what_posts_are_of: (
        "[Plexa:organisation] 's founder and president",
        "ncmod founder Plexa poss, conj and founder, conj and president",
        {"president of Plexa"},
        set(),
    ),
    rules.date_the_nearer_event: (
        "died/VBD/die two/CD years/NNS/year after the war in 1950",
        "ncmod died in, dobj in 1950",
        {"war when 1950"},
        {"die when 1950"},
    ),
    rules.raise_times_and_places: (
        "died/VBD/die of flu in [Linz:place]",
        "ncmod died of, dobj of flu, ncmod flu in, dobj in Linz",
        {"die in/at Linz"},
        set(),
    ),
    rules.attach_to_event_nouns: ("until his death in [Rome:place]", "", {"die in/at Rome"}, set()),
    rules.attach_to_births_and_deaths: (
        "a poet born/VBN/bear in [Paris:place] ( [France:place] ) in 1887",
        "ncsubj born poet, ncmod born in, dobj in Paris",
        {"bear obj poet", "bear when 1887"},
        {"bear subj poet"},
    ),
    rules.prefer_the_exact_place: (
        "died/VBD/die at [Nacton:place] near [Ipswich:place]",
        "ncmod died at, dobj at Nacton, ncmod died near, dobj near Ipswich",
        {"Nacton near Ipswich"},
        {"die in/at Ipswich"},
    ),
    rules.place_where_clauses: (
        "to [Linz:place] , where/WRB he died/VBD/die",
        "cmod Linz died where",
        {"die in/at Linz"},
        set(),
    ),
    rules.pass_on_descriptions: (
        "[Reds:work] is/VBZ/be a film shot/VBN/shoot",
        "ncsubj is Reds, xcomp is film, ncsubj shot film obj",
        {"shoot obj Reds"},
        set(),
    ),
}


@pytest.mark.parametrize("rule", EXAMPLES, ids=lambda rule: rule.__name__)
def test_each_rule_on_its_example(rule):
    text, relations, added, removed = EXAMPLES[rule]
    built = graph(text, relations, finished=False)
    before = edges(built)
    rule(built)
    assert (edges(built) - before, before - edges(built)) == (added, removed)


@pytest.mark.parametrize(
    ("bracket", "expected"),
    [
        ("1756 – 1821", {"Roy (life-from) 1756", "Roy (life-until) 1821"}),
        ("1756 – 1781", {"Roy (years-from) 1756", "Roy (years-until) 1781"}),
        ("1990 – 1994", {"Roy (period-from) 1990", "Roy (period-until) 1994"}),
        ("1302 – after 1360", {"Roy (life-from) 1302", "Roy after 1360"}),
        ("died/VBD before 1100", {"die subj Roy", "die before 1100"}),
        ("b. 1961 in [Linz:place]", {"bear obj Roy", "bear when 1961", "bear in/at Linz"}),
        ("reigned/VBD 1509 – 1547", set()),
    ],
)
def test_the_bracket_after_a_name(bracket, expected):
    assert edges(graph(f"{ROY} ( {bracket} )")) == expected


THAT = "that he died/VBD/die"


@pytest.mark.parametrize(
    ("text", "relations", "mark"),
    [
        ("he died/VBD/die", "ncsubj died he", None),
        ("he did/VBD/do not die/VB", "ncmod die not", "negated"),
        ("he did/VBD/do _not_/FW die/VB", "", "negated"),
        ("he didnt/VBD die/VB", "", "negated"),
        ("he did/VBD/do not only/RB die/VB", "ncmod die not", None),
        ("he may die/VB", "aux die may", "possible"),
        ("he will die/VB", "aux die will", "planned"),
        ("he would later/RB die/VB", "aux die would", None),
        ("he would have/VB died/VBN/die", "aux died would", "hypothetical"),
        ("if he died/VBD/die", "ccomp if died", "hypothetical"),
        ("he was/VBD/be to die/VB", "xcomp was die to", "planned"),
        ("he hoped/VBD/hope to die/VB", "xcomp hoped die to", "planned"),
        ("he managed/VBD/manage to die/VB", "xcomp managed die to", None),
        (f"it is/VBZ/be false/JJ {THAT}", "xcomp is false, csubj is died", "negated"),
        (f"it is/VBZ/be not true/JJ {THAT}", "xcomp is true, ccomp true died that", "negated"),
        (f"the rumour {THAT}", "cmod rumour died that", "claimed"),
        (f"no book shows/VBZ/show {THAT}", "ncsubj shows book, ccomp shows died that", "possible"),
        (f"they said/VBD/say {THAT}", "ccomp said died that", None),
        (f"they did/VBD/do not know/VB {THAT}", "ccomp know died that", None),
        ("he faked/VBD/fake his death", "dobj faked death", "negated"),
        ("did/VBD/do he die/VB ?", "", "question"),
    ],
)
def test_what_is_not_asserted_is_marked(text, relations, mark):
    built = graph(text, relations)
    [node] = [n for n in range(len(built.node_of)) if built.label(n) == "die"]
    assert ("negated" if node in built.negated else built.modality.get(node)) == mark


def test_a_negated_copula_negates_its_predicate_and_a_contrast_only_its_name():
    built = graph("[Bonn:place] is/VBZ/be no longer the seat", "ncsubj is Bonn, xcomp is seat")
    assert {shown(built, node) for node in built.negated} == {"be", "seat"}
    built = graph(f"made/VBN by {ROY} , not by [Bell:person]", "ncmod made not")
    assert {shown(built, node) for node in built.negated} == {"Bell"}


def test_removing_an_edge_leaves_no_trace():
    built = Graph(sentence("a b c"), [])
    built.link(0, "is", 1)
    built.link(1, "is", 0)
    built.link(1, "of", 2, is_shortcut=True)
    assert (len(built.edges), built.equals(1)) == (2, [0])
    built.unlink(1)
    assert not (built.edges or built.shortcuts or built.equals(0) or built.heads(2, "of"))


TOKENS = (
    f"{ROY} [Linz:place] [Acme:organisation] [1950:date] 1901 814 ( ) – , ; and not no the he it "
    "they her of in after that to where/WRB born/VBN/bear died/VBD/die is/VBZ/be death founder "
    'company years/NNS/year respectively Mrs./NNP " ? [":work] [the:person]'
).split()
NAMES = "ncsubj dobj ncmod xcomp ccomp cmod conj det aux csubj pcomp".split()
DETAILS = ["", "", "obj", "poss", "to", "that", "where", "prt"]


@given(st.data())
def test_any_parse_however_wrong_is_read_into_a_consistent_graph(data):
    sentences = []
    for number in range(data.draw(st.integers(1, 3))):
        tokens = data.draw(st.lists(st.sampled_from(TOKENS), min_size=1, max_size=14))
        parsed, places = sentence(" ".join(tokens), number=number), st.integers(0, len(tokens) - 1)
        row = st.tuples(
            st.sampled_from(NAMES), places, places, st.sampled_from(DETAILS), st.just(1)
        )
        parsed.relations = data.draw(st.lists(row, max_size=16))
        sentences.append(parsed)
    reading = read_document(sentences, data.draw(st.sampled_from([None, "Roy", "(", "Acme (x)"])))
    for built in reading.graphs:
        below = {
            (head, label, node) for head, links in built.below.items() for label, node in links
        }
        above = {
            (head, label, node) for node, links in built.above.items() for label, head in links
        }
        assert below == above == set(built.edges)
        spans = [(mention.start, mention.end) for mention in built.mentions.values()]
        assert all(end <= start for (_, end), (start, _) in pairwise(spans))
    assert len(as_tables([reading])["edge"]) == sum(len(built.edges) for built in reading.graphs)


def test_a_birth_shares_the_place_of_the_upbringing():
    text = "born/VBN/bear and brought/VBN/bring up/RP in [Leeds:place]"
    assert "bear in/at Leeds" in edges(graph(text, "ncmod brought in, dobj in Leeds"))
