"""Runs the manual's examples on the sample corpus."""

import re
import shlex
from pathlib import Path

import pytest

import acquisition
from acquisition.matching.catalogue import BUILTIN

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def blocks_of(page, language):
    text = page.read_text(encoding="utf-8")
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.DOTALL | re.MULTILINE)


def blocks(language):
    found = [(page, block) for page in PAGES for block in blocks_of(page, language)]
    return [pytest.param(block, id=f"{page.name}-{n}") for n, (page, block) in enumerate(found)]


CONSOLE_PAGES = [page for page in PAGES if blocks_of(page, "console")]


@pytest.fixture
def with_facts(sample_db, tmp_path):
    acquisition.find_facts(["birthdate", "birthplace", "role", "owner"], sample_db)
    (tmp_path / "people.csv").write_text("name,field\nMarie Curie,physics\n")


@pytest.mark.parametrize("query", blocks("sql"))
def test_sql_examples_give_rows(acquire, with_facts, query):
    assert acquire("sql", query, "--format", "jsonl").records


@pytest.mark.parametrize("code", blocks("python"))
def test_python_examples_print_something(acquire, with_facts, short_rehearsal, capfd, code):
    exec(code, {})
    assert capfd.readouterr().out


@pytest.mark.parametrize("page", CONSOLE_PAGES, ids=lambda page: page.name)
def test_commands_print_what_the_manual_shows(acquire, with_facts, short_rehearsal, page):
    session = "".join(blocks_of(page, "console"))
    for command, shown in re.findall(
        r'^\$ ((?:[^\n"]|"[^"]*")+)\n((?:(?!\$ ).*\n)*)', session, re.MULTILINE
    ):
        words, stdin = shlex.split(command), None
        if words[0] == "echo":
            words, stdin = words[3:], words[1].encode()
        words, saved = (words[:-2], words[-1]) if words[-2] == ">" else (words, None)
        run = acquire(*words[1:], stdin=stdin)
        if saved:
            Path(saved).write_text(run.out, encoding="utf-8")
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
