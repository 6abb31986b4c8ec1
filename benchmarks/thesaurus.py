"""Each weight and measure against rated pairs and WordNet, with the cost of building."""

import csv
import sys
import time
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from scipy.stats import spearmanr

from acquisition.printing.scored_pairs import score_pairs
from acquisition.workers.pool import every_core
from benchmarks.common import ACQUIRE, arguments, measure, print_table
from benchmarks.relatedness import Word, near_synsets, percent_related
from similarity import Thesaurus
from warehouse import Warehouse

# The default comes last, so that it is what the warehouse is left with.
METHODS = (("discounted-pmi", "lin"), ("smoothed-pmi", "cosine"))
_NEIGHBOURS = "SELECT word, pos, neighbour FROM thesaurus WHERE rank <= 10"


def rated_pairs(warehouse: Warehouse, data: Path) -> list[list[list[Any]]]:
    files = (data / f"similarity/{name}.tsv" for name in ("men", "simverb"))
    return [score_pairs(Thesaurus(warehouse), str(file), None)[1] for file in files]


def correlation(rows: Sequence[Sequence[Any]]) -> str:
    """The last two columns are the rating and the score. An unknown pair scores 0."""
    return f"{spearmanr([float(r[-2]) for r in rows], [r[-1] or 0 for r in rows]).statistic:.3f}"


def common_words(data: Path) -> list[Word]:
    with (data / "similarity/common-words.tsv").open(encoding="utf-8") as file:
        return [(row["word"], row["pos"]) for row in csv.DictReader(file, delimiter="\t")]


def word2vec_row(db: str, data: Path, near: dict[Word, set[str]]) -> tuple[object, ...]:
    """Skip-gram with a window of 2. Its neighbours are sought among the thesaurus's own words."""
    from gensim.models import Word2Vec

    with Warehouse(db) as warehouse:
        sql = "SELECT string_agg(lemma, ' ' ORDER BY position) FROM tokens GROUP BY sentence_id"
        sentences = [list(map(sys.intern, text.split())) for (text,) in warehouse.query(sql)]
        words = warehouse.query("SELECT DISTINCT word, pos FROM thesaurus")
        tables = rated_pairs(warehouse, data)
    queries, started = common_words(data), time.process_time()
    vectors = Word2Vec(sentences, sg=1, window=2, workers=every_core()).wv
    seconds, neighbours = time.process_time() - started, []
    for pos in {pos for _, pos in queries}:
        pos_vectors = vectors.vectors_for_all([word for word, other in words if other == pos])
        for word in (word for word, other in queries if other == pos and word in pos_vectors):
            neighbours += [(word, pos, other) for other, _ in pos_vectors.most_similar(word)]
    for pair in (pair for table in tables for pair in table):
        pair[-1] = vectors.similarity(*pair[:2]) if all(w in vectors for w in pair[:2]) else None
    share = percent_related(queries, neighbours, near)
    return "word2vec", share, *map(correlation, tables), "", seconds, ""


def main() -> None:
    cli = arguments(__doc__)
    cli.add_argument("db", help="a warehouse of wiki-general-*; its thesaurus is replaced")
    cli.add_argument("--wordnet", type=Path, default=Path("/usr/share/wordnet"), help="its folder")
    cli.add_argument("--word2vec", action="store_true", help="add gensim's, on the same lemmas")
    options = cli.parse_args()
    words, near = common_words(options.data), near_synsets(options.wordnet)

    def row(weight: str, kind: str) -> tuple[object, ...]:
        method = "--weight", weight, "--measure", kind
        usage = measure([*ACQUIRE, "thesaurus", "--db", options.db, *method])
        with Warehouse(options.db) as warehouse:
            share = percent_related(words, warehouse.query(_NEIGHBOURS), near)
            rhos = list(map(correlation, rated_pairs(warehouse, options.data)))
        return f"`{weight}`, `{kind}`", share, *rhos, *usage

    rows = [row(*method) for method in METHODS]
    rows += [word2vec_row(options.db, options.data, near)] if options.word2vec else []
    columns = "Method", "Related", "MEN", "SimVerb", "Seconds", "CPU seconds", "Peak MB"
    print_table(columns, rows)


if __name__ == "__main__":
    main()
