import http.client
import json
import os
import shutil
import threading

import pytest

import acquisition
from acquisition.explorer import answers
from acquisition.explorer.server import Explorer
from warehouse import Warehouse


@pytest.fixture
def explorer(sample_db, write_corpus):
    title = "<img src=x onerror=document.title='ran'>"
    acquisition.ingest(write_corpus((title, "She was born on 3 May 1950.")), sample_db)
    acquisition.find_facts(["birthdate", "birthplace", "spouse"], sample_db)
    with Explorer(sample_db, 0) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.shutdown()


def ask(explorer, question, headers=(), **request):
    connection = http.client.HTTPConnection("127.0.0.1", explorer.server_port)
    headers = {"Content-Type": "application/json", **dict(headers)}
    connection.request("POST", f"/api/{question}", json.dumps(request), headers)
    response = connection.getresponse()
    return response.status, json.loads(response.read())


def test_only_its_own_page_is_answered(explorer):
    assert explorer.server_address[0] == "127.0.0.1"
    assert ask(explorer, "summary", {"Origin": explorer.url.rstrip("/")})[0] == 200
    for header in {"Host": "other.example"}, {"Origin": "http://other.example"}, {"Origin": "null"}:
        assert ask(explorer, "summary", header)[0] == 403
    assert ask(explorer, "summary", {"Content-Type": "text/plain"})[0] == 400
    assert ask(explorer, "parse", text=3)[0] == ask(explorer, "_init__")[0] == 400


def test_sql_reaches_no_files_changes_nothing_and_ends(explorer, tmp_path, monkeypatch):
    monkeypatch.setattr(answers, "SECONDS_PER_QUERY", 0.3)
    (tmp_path / "own.csv").write_text("a\n1\n")
    for query in (
        f"FROM '{tmp_path}/own.csv'",
        f"COPY (SELECT 1) TO '{tmp_path}/out.csv'",
        f"ATTACH '{tmp_path}/other.duckdb'",
        "SET enable_external_access = true",
        "DELETE FROM ccg_store.fact",
        "SELECT sum(hash(range)) FROM range(100000000000000)",
    ):
        assert ask(explorer, "sql", query=query)[0] == 400, query
    assert not (tmp_path / "out.csv").exists()
    assert ask(explorer, "sql", query="SELECT '=1' AS a")[1]["csv"] == "a\r\n'=1\r\n"


def test_a_fact_marked_wrong_is_gone_after_the_next_run(explorer, sample_db):
    fact = {"relation": "birthdate", "subject": "Marie Curie", "value": "1867-11-07"}
    for verdict, expected in ("wrong", False), ("right", True):
        assert ask(explorer, "judge", verdict=verdict, **fact)[0] == 200
        findings = acquisition.find_facts("birthdate", sample_db)  # so the file is not locked
        assert ("Marie Curie" in [found.subject for found in findings.facts]) == expected
    assert findings.rounds[0].seeds == 1


def test_matches_come_a_page_at_a_time(explorer, monkeypatch):
    monkeypatch.setattr(answers, "_HITS_PER_PAGE", 2)
    request = {"example": "{who:Ann Lee} was born in {where:Paris}", "negated": ""}
    first, second = (ask(explorer, "search", page=page, **request)[1] for page in "01")
    assert first["has_more"] and first["hits"][0] not in second["hits"] != []
    assert ask(explorer, "search", example="{oops", negated="", page="0")[0] == 400
    assert ask(explorer, "entity", name="Nobody' --") == (200, None)


def test_the_page_in_a_browser(explorer, sample_db):
    playwright = pytest.importorskip("playwright.sync_api")
    if not (chromium := shutil.which("chromium")):
        pytest.skip("Chromium is not installed")
    flags = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
    with playwright.sync_playwright() as driver:
        page = driver.chromium.launch(executable_path=chromium, args=flags).new_page()
        requests, errors = [], []
        page.on("request", lambda request: requests.append(request.url))
        page.on("pageerror", errors.append)

        def look(name, selector):
            page.wait_for_selector(selector)
            if folder := os.environ.get("SCREENSHOTS"):
                page.screenshot(path=f"{folder}/{name}.png")

        page.goto(explorer.url)
        look("parse", "#parse img")
        assert page.locator("#parse img").count() > 2
        page.click("nav >> text=Words")
        look("terms", "text=Key terms")
        page.fill("[name=word]", "city")
        page.click("text=Look up")
        page.click(".cards a:text-is('lie')")
        look("word", "text=The city lies on the river Danube")
        page.click("nav >> text=Facts")
        page.fill("[name=search]", "1950")
        page.click("text=Filter")
        page.wait_for_function("() => document.querySelectorAll('#facts tr').length === 2")
        assert page.inner_text("#facts mark.object") == "3 May 1950"
        page.click("#facts button.link")
        page.click("[value=right]")
        page.wait_for_selector("[value=right][aria-pressed=true]")
        look("facts", ".pattern")
        page.click("nav >> text=Search")
        page.fill("[name=example]", "{who:Ann Lee} was born in {where:Paris}")
        page.click("#search form button")
        look("search", "#search td mark")
        with page.expect_download() as download:
            page.click("text=Download the matches")
        assert "Marie Curie,Warsaw" in download.value.path().read_text(encoding="utf-8")
        page.reload()  # as from a bookmark
        page.wait_for_selector("#search td:text-is('Warsaw')")
        page.goto(f"{explorer.url}#entity?name=Marie+Curie")
        look("entity", "#entity .mention")
        page.click(".neighbourhood a:has-text('Warsaw')")
        page.wait_for_selector(".title:has-text('Warsaw')")
        page.go_back()
        page.wait_for_selector(".title:has-text('Marie Curie')")
        page.click("nav >> text=SQL")
        page.click("text=/^Run$/")
        look("sql", "#sql td")
        with page.expect_download() as download:
            page.click("text=Download as CSV")
        assert "head,dependent,n" in download.value.path().read_text(encoding="utf-8")
        assert (errors, page.title()) == ([], "ccg-acquire")
    assert all(url.startswith((explorer.url, "data:", "blob:")) for url in requests)
    with Warehouse(sample_db) as warehouse:
        assert warehouse.query("SELECT is_right FROM ccg_store.judgement") == [(True,)]
