import json
import shutil
import subprocess
import sys
from dataclasses import replace
from typing import NamedTuple

import pytest
from hypothesis import settings

import acquisition
import similarity
from acquisition.cli.main import main
from parser import Model, Parser
from parser.learning.fitting.draft import Draft

settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=100, database=None
)
settings.load_profile("seeded")

ACQUIRE = [sys.executable, "-c", "from acquisition.cli.main import main; main()"]


class Run(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def records(self):
        return [json.loads(line) for line in self.out.splitlines()]


@pytest.fixture(scope="session")
def parser():
    return Parser()


@pytest.fixture(scope="session")
def _sample_warehouse(tmp_path_factory):
    path = tmp_path_factory.mktemp("sample") / "sample.duckdb"
    acquisition.ingest(acquisition.SAMPLE, path, workers=1)
    similarity.build_thesaurus(path)
    return path


@pytest.fixture
def sample_db(_sample_warehouse, tmp_path):
    """The sample corpus with its thesaurus, as `acquire.duckdb` in the test's folder."""
    return shutil.copy(_sample_warehouse, tmp_path / "acquire.duckdb")


@pytest.fixture
def acquire(tmp_path, monkeypatch, capfd):
    """Runs the command in the test's folder; in a process of its own if it is given input."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments, stdin=None):
        arguments = list(map(str, arguments))
        if stdin is not None:
            done = subprocess.run([*ACQUIRE, *arguments], input=stdin, capture_output=True)
            return Run(done.returncode, done.stdout.decode(), done.stderr.decode())
        monkeypatch.setattr(sys, "argv", ["acquire", *arguments])
        with pytest.raises(SystemExit) as stop:
            main()
        return Run(stop.value.code or 0, *capfd.readouterr())

    return run


@pytest.fixture
def write_corpus(tmp_path):
    """Writes texts, or (title, text) pairs, as JSON Lines with ids from d1 on."""

    def write(*documents, name="corpus.jsonl"):
        pairs = [(None, d) if isinstance(d, str) else d for d in documents]
        records = ({"id": f"d{n}", "title": t, "text": x} for n, (t, x) in enumerate(pairs, 1))
        (tmp_path / name).write_text("".join(json.dumps(record) + "\n" for record in records))
        return tmp_path / name

    return write


@pytest.fixture(scope="session")
def version_1_model(tmp_path_factory):
    """The shipped model without the names and the pruning tables that later versions added."""
    folder, draft = tmp_path_factory.mktemp("version-1"), Draft.of(Model.open())
    weights = {n: a for n, a in draft.weights.items() if not n.startswith(("levels", "names"))}
    description = draft.description | {"name_types": []}
    replace(draft, weights=weights, description=description, tables=None).write(folder, 9.0)
    manifest = json.loads((folder / "model.json").read_text())
    (folder / "model.json").write_text(json.dumps(manifest | {"version": 1}))
    return folder


@pytest.fixture
def short_rehearsal(monkeypatch):
    monkeypatch.setattr("parser.learning.retraining.steps._REHEARSED_WORDS", 600)
