import pytest

from acquisition.facts.seeds.seed_set import Seed
from acquisition.retraining.lexicon_file import read_lexicon
from acquisition.retraining.statements import Statement
from acquisition.retraining.templates import placings, template_between
from acquisition.retraining.trials import Trial, join_trials, learn_templates, run_trials, select
from parser import InputError, Model, Relation
from warehouse import Warehouse

pytestmark = pytest.mark.usefixtures("short_rehearsal")
PEOPLE = {"Ann Lee": 1901, "Bob Hart": 1912, "Eve Stone": 1923, "Max Field": 1934}
LONGER = "{} , who later wrote many long books and painted the hills of Wales , was born in {} ."
TRICKY = (
    "Max Field was born to a teacher who had moved to Leeds and a nurse working nights in 1934 ."
)


def parsed(parser, text, year):
    words = text.split()
    at = words.index(str(year))
    statement = Statement(Seed("", ""), 0, words, [((0, 2), (at, at + 1))])
    return statement, next(parser.parse_tokenized([words]))


@pytest.fixture
def births(write_corpus):
    simple = [f"{name} was born in {year}." for name, year in PEOPLE.items()]
    return write_corpus(*simple, LONGER.format("Ann Lee", 1901), TRICKY)


def test_a_template_is_the_path_between_the_arguments(parser):
    statement, parse = parsed(parser, "Ann Lee was born in 1901 .", 1901)
    template = template_between(parse, *statement.mentions[0])
    assert str(template) == "X <-ncsubj- bear -ncmod-> in -dobj-> Y"
    statement, parse = parsed(parser, "Ann Lee was born in the north of Leeds in 1901 .", 1901)
    [only] = placings(template, parse, *statement.mentions[0])
    assert only[1:] == [Relation("ncmod", 3, 9), Relation("dobj", 9, 10)]


def test_trials_tell_changed_parses_from_unchanged_ones(parser):
    simple = [parsed(parser, f"{name} was born in {year} .", year) for name, year in PEOPLE.items()]
    assert learn_templates(simple[:1], {"bear"}) == learn_templates(simple, {"die"}) == []
    longer = [parsed(parser, LONGER.format("Ann Lee", 1901), 1901), parsed(parser, TRICKY, 1934)]
    same, changed = run_trials(parser, simple + longer, learn_templates(simple, {"bear"}))
    assert (same.changed, same.probability_lost) == (False, 0)
    assert changed.changed and 0 < changed.probability_lost < 1


def test_the_facts_of_a_sentence_make_one_tree_without_a_pattern_that_conflicts(parser):
    statement, _ = parsed(parser, "Ann Lee was born in the north of Leeds in 1901 .", 1901)
    subject = Relation("ncsubj", 3, 1)
    place = [subject, Relation("ncmod", 3, 4), Relation("dobj", 4, 6)]
    year = [subject, Relation("ncmod", 3, 9), Relation("dobj", 9, 10)]
    rival = [Relation("ncmod", 8, 9), Relation("dobj", 9, 10)]
    outcomes = (rival, True, 0.9), (place, False, 0.0), (year, False, 0.0)
    lost, first, second = join_trials(
        parser, [Trial(statement, "", *outcome) for outcome in outcomes]
    )
    assert first.required == second.required == [*place, *year[1:]] and first.changed is False
    assert (lost.changed, lost.required) == (None, rival)


@pytest.mark.parametrize(
    ("strategy", "expected"),
    [("constrained", [0, 2, 3]), ("nonmod", [0]), ("mod", [2, 3]), ("ordered", [3])],
)
def test_strategies(strategy, expected):
    outcomes = (False, 0.0), (None, None), (True, 0.9), (True, 0.2)
    trials = [Trial(None, "", [], *outcome) for outcome in outcomes]
    assert sorted(select(trials, strategy, 10, seed=0)) == expected
    assert len(select(trials, strategy, 1, seed=0)) == 1


def test_two_rounds_on_facts_fill_the_view_and_change_nothing_else(acquire, births, tmp_path):
    acquire("facts", births, "--relation", "birthdate")
    with Warehouse() as warehouse:
        before = [warehouse.query(f"FROM {view} ORDER BY ALL") for view in ("relations", "facts")]
    run = acquire("retrain", "--output", "new", "--rounds", 2, "--strategy", "mod", "--workers", 1)
    assert (run.status, "Wrote the model to new" in run.err) == (0, True)
    with Warehouse() as warehouse:
        assert before == [
            warehouse.query(f"FROM {view} ORDER BY ALL") for view in ("relations", "facts")
        ]
        rows = warehouse.query(
            "SELECT round, document_id, subject, changed, selected "
            "FROM fact_constraints ORDER BY ALL"
        )
        models = warehouse.query("SELECT DISTINCT model FROM fact_constraints")
    assert rows[:2] == [(1, "d5", "Ann Lee", False, False), (1, "d6", "Max Field", True, True)]
    assert [row[:2] for row in rows[2:]] == [(2, "d5"), (2, "d6")] and len(models) == 2
    assert Model.open(tmp_path / "new").manifest["retraining"][0]["from"] == Model.open().identifier


def test_a_replaced_document_takes_its_trials_with_it(acquire, births, write_corpus):
    acquire("ingest", births)
    assert (
        acquire("retrain", "--output", "new", "--relation", "birthdate", "--words", 0).status == 0
    )
    count = "SELECT count(*) AS n FROM ccg_store.fact_constraint"
    assert acquire("sql", count, "--format", "jsonl").records == [{"n": 2}]
    acquire("ingest", write_corpus(*["Dogs bark."] * 5))
    assert acquire("sql", count, "--format", "jsonl").records == [{"n": 1}]


def test_the_lexicon_that_is_printed_is_one_that_retraining_reads(acquire, write_corpus, tmp_path):
    acquire("ingest", write_corpus("The dog zorbled the cat. She zorbled it."))
    for row_format in "tsv", "csv":
        (tmp_path / "lexicon").write_text(acquire("lexicon", "--format", row_format).out)
        assert list(read_lexicon(tmp_path / "lexicon")["zorbled"]) == ["(S[dcl]\\NP)/NP"]
    assert (
        "guided: learning from 2 sentences"
        in acquire("retrain", "--output", "new", "--lexicon", "lexicon").err
    )
    missing = acquire("lexicon", "unicorn")
    assert missing.status == 1 and "unicorn: no sentence" in missing.err


def test_lexicon_reads_a_file_without_a_warehouse(acquire, tmp_path):
    (tmp_path / "in.txt").write_text("A wug ate the other wug.")
    [row] = acquire("lexicon", "wug", "--text", "in.txt", "--top", 1, "--format", "jsonl").records
    assert (row["category"], row["new"]) == ("N", False)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("word,category\nwug,N\nzorb,(S/NP", "line 3: .* not a category"),
        ("wug\tN\tlikely", "line 1: 'likely' is not a probability"),
        ("wug\tN\t0.01", "no entry"),
        ("wug", "line 1: expected a word and a category"),
    ],
)
def test_a_bad_lexicon_is_explained(tmp_path, text, cause):
    (tmp_path / "lexicon.csv").write_text(text)
    with pytest.raises(InputError, match=cause):
        read_lexicon(tmp_path / "lexicon.csv")


@pytest.mark.parametrize(
    ("arguments", "status", "cause"),
    [
        ([], 1, "there is no warehouse here"),
        (["bad.txt"], 1, "bad.txt, line 2: 'oops' is not word|POS|category"),
        (["missing.txt"], 1, "missing.txt"),
        (["--seeds", "seeds.csv"], 2, "--seeds needs --relation"),
        (["--full", "--estimator", "mira"], 2, "cannot go with --full"),
    ],
)
def test_bad_calls_are_explained_and_write_nothing(acquire, tmp_path, arguments, status, cause):
    (tmp_path / "bad.txt").write_text("Yes|UH|NP\noops\n")
    run = acquire("retrain", "--output", "new", *arguments)
    assert (run.status, cause in run.err, (tmp_path / "new").exists()) == (status, True, False)
