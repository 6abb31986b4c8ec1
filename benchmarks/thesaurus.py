"""Each weight and measure against rated pairs and WordNet, with the cost of building."""

import sys
import time
from collections.abc import Iterator, Sequence
from itertools import chain
from pathlib import Path

from scipy.stats import spearmanr

from acquisition.ingestion.workers import every_core
from acquisition.word_pairs import score_pairs
from benchmarks.common import ACQUIRE, arguments, measure, print_table
from parser.evaluation.tally import percent
from similarity import Thesaurus, WordNet
from warehouse import Warehouse

# The default comes last, so that it is what the warehouse is left with.
METHODS = (("discounted-pmi", "lin"), ("smoothed-pmi", "cosine"))
_NEIGHBOURS = """
    WITH common AS (FROM ccg_store.word WHERE word = lower(word) ORDER BY frequency DESC LIMIT 5000)
    SELECT word, pos, neighbour FROM thesaurus SEMI JOIN common USING (word, pos) WHERE rank <= 10
"""


def synonym_share(neighbours: Sequence[tuple[str, str, str]]) -> float:
    senses = WordNet.shipped().senses
    hits = sum(not set(senses(a, pos)).isdisjoint(senses(b, pos)) for a, pos, b in neighbours)
    return percent(hits, len(neighbours))


def correlation(rows: Sequence[Sequence[object]]) -> float:
    """The last two columns are the rating and the score. An unknown pair scores 0."""
    return float(spearmanr([float(str(r[-2])) for r in rows], [r[-1] or 0 for r in rows]).statistic)


def word2vec_row(db: str, data: Path) -> Iterator[tuple[object, ...]]:
    """Skip-gram with a window of 2. Its neighbours are sought among the thesaurus's own words."""
    from gensim.models import Word2Vec

    with Warehouse(db) as warehouse:
        sql = "SELECT string_agg(lemma, ' ' ORDER BY position) FROM tokens GROUP BY sentence_id"
        sentences = [list(map(sys.intern, text.split())) for (text,) in warehouse.query(sql)]
        queries = {(word, pos) for word, pos, _ in warehouse.query(_NEIGHBOURS)}
        words = warehouse.query("SELECT DISTINCT word, pos FROM thesaurus")
        _, pairs = score_pairs(Thesaurus(warehouse), data / "similarity/men.tsv", None)
    started = time.process_time()
    vectors = Word2Vec(sentences, sg=1, window=2, workers=every_core()).wv
    seconds, neighbours = time.process_time() - started, []
    for pos in {pos for _, pos in queries}:
        own = vectors.vectors_for_all([word for word, other in words if other == pos])
        for word in (word for word, other in queries if other == pos and word in own):
            neighbours += [(word, pos, other) for other, _ in own.most_similar(word)]
    for pair in pairs:
        pair[-1] = vectors.similarity(*pair[:2]) if all(w in vectors for w in pair[:2]) else None
    yield "word2vec", "cosine", f"{correlation(pairs):.3f}", synonym_share(neighbours), seconds, ""


def main() -> None:
    cli = arguments(__doc__)
    cli.add_argument("db", help="a warehouse of wiki-general-*; its thesaurus is replaced")
    cli.add_argument("--word2vec", action="store_true", help="add gensim's, on the same lemmas")
    options = cli.parse_args()

    def row(method: tuple[str, str]) -> tuple[object, ...]:
        usage = measure(
            [
                *ACQUIRE,
                "thesaurus",
                "--db",
                options.db,
                "--weight",
                method[0],
                "--measure",
                method[1],
            ]
        )
        with Warehouse(options.db) as warehouse:
            _, rows = score_pairs(Thesaurus(warehouse), options.data / "similarity/men.tsv", None)
            synonyms = synonym_share(warehouse.query(_NEIGHBOURS))
        return *method, f"{correlation(rows):.3f}", synonyms, usage.cpu_seconds, usage.megabytes

    print_table(
        ("Weight", "Measure", "rho on MEN", "Synonyms, %", "CPU seconds", "Peak MB"),
        chain(
            map(row, METHODS), word2vec_row(options.db, options.data) if options.word2vec else ()
        ),
    )


if __name__ == "__main__":
    main()
