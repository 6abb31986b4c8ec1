"""Any small table, or file of categories, is read or refused with a message that names it."""

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from acquisition.facts.seeds.files import read_seeds
from acquisition.retraining.lexicon_file import read_lexicon
from parser import InputError, TextFile, read_supertagged

PIECES = [
    *'\t\t\n\n\n,,;|| "#\r\xa0',
    *"subject object word category probability Ann Q42 N (S/NP) ( nan -1 0.5 1961 sep=".split(),
    *["03.06.1961", "31 June 1961", "0000-00-00", "300 BC", "<http://a/b>", '"x"@en', " .\n"],
    "<http://dbpedia.org/resource/A> <http://a/p> ",
    "a|NN|N ",
]
READERS = {
    "seeds": lambda path: read_seeds(path)[0],
    "lexicon": read_lexicon,
    "supertagged": lambda path: [s.words for s in read_supertagged(TextFile(path))],
}


@pytest.mark.parametrize("name", READERS)
@settings(max_examples=300, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.lists(st.sampled_from(PIECES), max_size=20))
def test_a_reader_gives_entries_or_a_clear_error(tmp_path, name, pieces):
    (tmp_path / "fuzz.txt").write_text("".join(pieces), encoding="utf-8")
    try:
        entries = READERS[name](tmp_path / "fuzz.txt")
    except InputError as error:
        assert "fuzz.txt" in str(error)
    else:
        assert all(entries)
