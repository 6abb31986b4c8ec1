"""Trains the sentence splitter.

`python -m parser.learning.tables.sentence_splitter CORPUS.jsonl...`
"""

import json
import lzma
import re
import sys
from collections import Counter
from collections.abc import Iterable

from nltk.tokenize.punkt import PunktTrainer

from parser.text.files import read_lines
from parser.text.punkt import PARAMETERS

_FEWEST_USES = 4  # of a word whose capitalisation is kept


def train_punkt(texts: Iterable[str]) -> bytes:
    text = "\n\n".join(texts)
    trainer = PunktTrainer()
    trainer.train(text)
    learned = trainer.get_params()
    uses = Counter(re.findall(r"\w+", text.lower()))
    parameters = {
        "abbreviations": sorted(learned.abbrev_types),
        "collocations": sorted(learned.collocations),
        "starters": sorted(learned.sent_starters),
        "orthography": {w: c for w, c in learned.ortho_context.items() if uses[w] >= _FEWEST_USES},
    }
    return lzma.compress(json.dumps(parameters, sort_keys=True).encode())


if __name__ == "__main__":
    records = (json.loads(line) for path in sys.argv[1:] for line in read_lines(path))
    PARAMETERS.write_bytes(train_punkt(record["text"] for record in records))
