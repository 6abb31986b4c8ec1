import csv
import subprocess

import pytest

from tests.conftest import ACQUIRE


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["ingest"], 2, "name a file"),
        (["ingest", "missing.txt"], 1, "missing.txt: no such file"),
        (["sql", "SELEC 1"], 1, "syntax error"),
        (["sql", "CREATE TABLE t (a INT)"], 1, "add --write"),
        (["sql", "SELECT 1", "--db", "other.duckdb"], 1, "other.duckdb: there is no warehouse"),
        (["facts", "--relation", "colour"], 2, "birthdate"),
        (["similar"], 2, "either a word"),
        (["parse", "--model", "."], 1, "not a model folder"),
        (["parse", "--roots", "S/"], 2, "not a category"),
        (["parse", "--require", "(eats a b)"], 2, "not a grammatical relation"),
        (["evaluate", "missing.conllu"], 1, "missing.conllu"),
    ],
)
def test_failures_have_a_status_and_a_message(acquire, sample_db, arguments, status, message):
    run = acquire(*arguments)
    assert (run.status, run.out) == (status, "")
    assert message in run.err


def test_write_allows_changes(acquire, sample_db):
    assert acquire("sql", "--write", "CREATE TABLE mine AS SELECT 7 AS a").status == 0
    assert acquire("sql", "FROM mine", "--format", "csv").out == "a\n7\n"


def test_text_stays_text_in_every_row_format(acquire, sample_db):
    query = r"SELECT '=1+1' AS a, e'x\ty\n' || chr(27) AS b, -5 AS c, 0.3::FLOAT AS d, NULL AS e"
    outputs = {
        name: acquire("sql", query, "--format", name) for name in ("csv", "tsv", "jsonl", "table")
    }
    assert list(csv.reader(outputs["csv"].out.splitlines(True)))[1] == [
        "'=1+1",
        "x\ty\n\x1b",
        "-5",
        "0.3",
        "",
    ]
    assert outputs["tsv"].out.splitlines()[1].split("\t")[1].startswith(r"x\ty\n")
    assert outputs["jsonl"].records == [
        {"a": "=1+1", "b": "x\ty\n\x1b", "c": -5, "d": 0.3, "e": None}
    ]
    assert "\x1b" not in outputs["table"].out


def test_a_closed_pipe_is_silent(sample_db):
    command = [*ACQUIRE, "sql", "FROM range(1000000)", "--db", sample_db]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.readline()
        process.stdout.close()
        assert process.stderr.read() == b""


def test_info_counts_what_is_there(acquire, sample_db):
    values = {row["name"]: row["value"] for row in acquire("info", "--format", "jsonl").records}
    assert (values["documents"], values["format_version"], values["facts"]) == (36, 10, 0)


def test_pairs_get_a_score_column(acquire, sample_db, tmp_path):
    text = "My pairs\n\nWord1;Word2;POS;rating\ncity;town;N;9\ncity;zzz;noun;1\n"
    (tmp_path / "pairs.csv").write_text(text, encoding="utf-16")
    known, unknown = acquire("similar", "--pairs", "pairs.csv", "--format", "jsonl").records
    assert known["score"] > 0 and known["rating"] == "9"
    assert unknown["score"] is None


def test_each_tokenized_line_gives_one_result(acquire, tmp_path):
    (tmp_path / "in.txt").write_text("One ran . Two ran .\n\n  )  \ncan't\n")
    records = acquire("parse", "in.txt", "--input", "tokenized", "--format", "json").records
    words = [[token["word"] for token in record["tokens"]] for record in records]
    assert words == [["One", "ran", ".", "Two", "ran", "."], [")"], ["can't"]]


def test_supertagged_input_keeps_its_categories(acquire, tmp_path):
    line = r"I|PRP|NP saw|VBD|(S[dcl]\NP)/NP a|b|NN|N with|IN|(NP\NP)/NP it|PRP|NP" + "\n"
    (tmp_path / "in.txt").write_text(line)
    assert acquire("parse", "in.txt", "--input", "supertagged", "--format", "supertags").out == line


def test_require_changes_the_parse_or_says_that_it_cannot(acquire, tmp_path):
    (tmp_path / "in.txt").write_text("He saw a man with a telescope.")
    for head in "saw_1", "man_3":
        assert (
            f"(ncmod _ {head} with_4)"
            in acquire("parse", "in.txt", "--require", f"(ncmod _ {head} with)").out
        )
    run = acquire("parse", "in.txt", "--require", "[0-2]", "--require", "[2-4]")
    assert (run.status, "no parse obeys" in run.err) == (1, True)
