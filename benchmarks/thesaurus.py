"""Each weight and measure against rated pairs and WordNet, with the cost of building."""

from collections.abc import Sequence

from scipy.stats import spearmanr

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


def main() -> None:
    cli = arguments(__doc__)
    cli.add_argument("db", help="a warehouse of wiki-general-*; its thesaurus is replaced")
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
        return *method, f"{correlation(rows):.3f}", synonyms, usage.seconds, usage.megabytes

    print_table(
        ("Weight", "Measure", "rho on MEN", "Synonyms, %", "Seconds", "Peak MB"), map(row, METHODS)
    )


if __name__ == "__main__":
    main()
