"""Runs the manual's examples on the sample corpus."""

import re
import shlex
from pathlib import Path

import pytest

import acquisition
from acquisition.facts.builtin.catalogue import BUILTIN

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def blocks(language):
    pattern = re.compile(rf"^```{language}\n(.*?)^```", re.DOTALL | re.MULTILINE)
    found = [
        (page, block)
        for page in PAGES
        for block in pattern.findall(page.read_text(encoding="utf-8"))
    ]
    return [pytest.param(block, id=f"{page.name}-{n}") for n, (page, block) in enumerate(found)]


@pytest.fixture
def with_facts(sample_db, tmp_path):
    for relation in "birthdate", "birthplace":
        acquisition.find_facts(relation, sample_db)
    (tmp_path / "people.csv").write_text("name,field\nMarie Curie,physics\n")


@pytest.mark.parametrize("query", blocks("sql"))
def test_sql_examples_give_rows(acquire, with_facts, query):
    assert acquire("sql", query, "--format", "jsonl").records


@pytest.mark.parametrize("code", blocks("python"))
def test_python_examples_print_something(acquire, with_facts, capfd, code):
    exec(code, {})
    assert capfd.readouterr().out


@pytest.mark.parametrize("session", blocks("console"))
def test_commands_print_what_the_manual_shows(acquire, with_facts, session):
    for command, shown in re.findall(
        r'^\$ ((?:[^\n"]|"[^"]*")+)\n((?:(?!\$ ).*\n)*)', session, re.MULTILINE
    ):
        words, stdin = shlex.split(command), None
        if words[0] == "echo":
            words, stdin = words[3:], words[1].encode()
        run = acquire(*words[1:], stdin=stdin)
        printed = [line.split() for line in run.out.splitlines()]
        assert run.status == 0
        assert all(line.split() in printed for line in shown.splitlines() if line not in ("", "…"))


def test_links_lead_somewhere_and_every_relation_is_listed():
    for page in PAGES:
        for target in re.findall(r"\]\((?!http)([^)#]+)", page.read_text(encoding="utf-8")):
            assert (page.parent / target).exists(), f"{page.name}: {target}"
    assert all(
        f"`{name}`" in (ROOT / "docs/facts.md").read_text(encoding="utf-8") for name in BUILTIN
    )
