"""Loads the word lists in `lists/`. A list is named by its file and its key: `names.courtesies`."""

import tomllib
from functools import cache
from pathlib import Path
from typing import Any


@cache
def _file(name: str) -> dict[str, Any]:
    return tomllib.loads((Path(__file__).with_name("lists") / f"{name}.toml").read_text("utf-8"))


def word_list(name: str) -> frozenset[str]:
    file, key = name.split(".")
    return frozenset(_file(file)[key].split())


def word_table(name: str) -> dict[str, str]:
    """For each word in a table of lists, the key of its list."""
    file, key = name.split(".")
    return {word: group for group, words in _file(file)[key].items() for word in words.split()}
