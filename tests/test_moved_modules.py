import importlib
import subprocess
import sys

import pytest

from acquisition._moved import MOVED as IN_ACQUISITION
from parser._moved import MOVED as IN_PARSER


@pytest.mark.parametrize(("old", "new"), [*IN_PARSER.items(), *IN_ACQUISITION.items()])
def test_a_released_path_gives_the_module_that_moved(old, new):
    if ".training." in new:
        pytest.importorskip("torch")
    assert importlib.import_module(old) is importlib.import_module(new)


def test_a_moved_package_still_has_its_modules_and_commands(tmp_path):
    from parser.training import draft
    from parser.treebank.reader import read_treebank

    assert draft.Draft and read_treebank.__module__ == "parser.learning.treebank.reader"
    command = [sys.executable, "-m", "parser.training.lemma_table", tmp_path / "no-wordnet"]
    run = subprocess.run(command, capture_output=True, text=True)
    assert run.returncode and "no-wordnet" in run.stderr
