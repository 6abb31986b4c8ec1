"""Which relations are built in, and their shipped patterns."""

import json
from pathlib import Path
from typing import NamedTuple

from acquisition.facts.extractor import Extractor

FOLDER = Path(__file__).parent


class Builtin(NamedTuple):
    subject: str
    object: str
    is_single_valued: bool
    is_symmetric: bool = False


BUILTIN = {
    "birthdate": Builtin("person", "date", is_single_valued=True),
    "deathdate": Builtin("person", "date", is_single_valued=True),
    "birthplace": Builtin("person", "place", is_single_valued=True),
    "deathplace": Builtin("person", "place", is_single_valued=True),
    "spouse": Builtin("person", "person", is_single_valued=False, is_symmetric=True),
    "director": Builtin("film", "person", is_single_valued=False),
    "author": Builtin("work", "person", is_single_valued=False),
    "inventor": Builtin("invention", "person", is_single_valued=False),
    "founder": Builtin("organisation", "person", is_single_valued=False),
    "capital": Builtin("country", "city", is_single_valued=True),
}


def patterns_file(relation: str) -> Path:
    return FOLDER / f"{relation}.patterns.json"


def shipped_extractor(relation: str) -> Extractor:
    return Extractor.from_json(json.loads(patterns_file(relation).read_text(encoding="utf-8")))
