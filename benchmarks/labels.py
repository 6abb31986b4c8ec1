"""What the project's own labels of facts are worth, and how far they agree with FIRE's.

The curve adapts the general classifier in WORK to the first rounds of labels, and scores it on the
labelled pairs of a fifth of the documents, which it never learns from.
"""

import json
import random
from collections.abc import Iterator
from itertools import chain, permutations
from pathlib import Path

import numpy as np

from acquisition.facts.making import adapting, field_text
from acquisition.facts.making.field_pairs import Judged, judged_pairs
from acquisition.facts.making.field_text import Labelled
from acquisition.facts.making.rebuild import GENERAL_WEIGHTS
from acquisition.matching.catalogue import BUILTIN, signatures
from acquisition.matching.classifier import Classifier
from acquisition.matching.index import GrowingIndex
from acquisition.reading.coreference.gold import joined
from benchmarks.common import arguments, print_table
from parser import TextFile
from parser.learning.evaluation.tally import Tally, percent

_PAIRS = 200
# By the types of FIRE's two entities: its relation, and ours that say the same.
_COMPARABLE = {
    ("Person", "Designation"): ("Designation", {"role"}),
    ("Person", "Company"): ("Employeeof", {"employer", "membership"}),
    ("Company", "Company"): ("Subsidiaryof", {"parent-organisation", "owner"}),
}


def curve(judged: Judged, general: Classifier, names: list[str]) -> Iterator[tuple[object, ...]]:
    rounds = field_text.labelled_rounds()
    number_of = {sentence[:3]: n for n, labels in enumerate(rounds, 1) for sentence in labels}
    numbers = np.array([number_of[sentence[:3]] for sentence in judged.sentences])
    is_tested = np.array([sentence.document % 5 == 0 for sentence in judged.sentences])
    is_scored = judged.is_known & is_tested[:, None] & [name != "role" for name in BUILTIN]
    for last in range(len(rounds) + 1):
        is_used = (numbers <= last) & ~is_tested
        weights = adapting.general_weights(general, len(names))
        if last:
            weights = adapting.adapted(general, [adapting.rows_of(judged, is_used)], names)
        found = is_scored & (judged.matrix @ weights[: judged.matrix.shape[1]] + weights[0] > 0)
        tally, right = Tally(), judged.is_right & is_scored
        tally.add(int((found & right).sum()), int(found.sum()), int(right.sum()))
        n_sentences = sum(s.document % 5 > 0 for labels in rounds[:last] for s in labels)
        yield last, n_sentences, int(is_used.sum()), tally.precision, tally.recall, tally.f1


def verdicts(data: Path) -> Iterator[tuple[bool, bool]]:
    """For each comparable pair of the sentences that were labelled blind: FIRE's, and ours."""
    records = list(map(json.loads, TextFile(data / "field/business/train.jsonl.xz").lines()))
    for line in TextFile(field_text.LABELS / "blind.jsonl").lines():
        labelled = Labelled.of_line(line)
        record = records[labelled.document]
        [starts] = joined([record["tokens"]])[1]
        spans = [range(starts[e["start"]], starts[e["end"]]) for e in record["entities"]]
        listed = {(r["type"], r["head"], r["tail"]) for r in record["relations"]}
        listed |= {("Subsidiaryof", b, a) for kind, a, b in listed if kind == "ActionBuy"}
        for (a, one), (b, other) in permutations(enumerate(record["entities"]), 2):
            if compared := _COMPARABLE.get((one["type"], other["type"])):
                facts = [
                    fact
                    for fact in labelled.facts
                    if fact.relation in compared[1]
                    and set(range(*fact.subject)).intersection(spans[a])
                    and set(range(*fact.object)).intersection(spans[b])
                ]
                if not facts or not all(fact.is_doubtful for fact in facts):
                    yield (compared[0], a, b) in listed, bool(facts)


def agreement(data: Path) -> tuple[object, ...]:
    pairs = np.array(random.Random(0).sample(list(verdicts(data)), _PAIRS))
    same, (theirs, ours) = np.mean(pairs[:, 0] == pairs[:, 1]), pairs.mean(axis=0)
    by_chance = theirs * ours + (1 - theirs) * (1 - ours)
    kappa = f"{(same - by_chance) / (1 - by_chance):.2f}"
    return _PAIRS, *pairs.sum(axis=0).tolist(), percent(same, 1), kappa


def main() -> None:
    cli = arguments(__doc__)
    cli.add_argument(
        "work", type=Path, help="the folder that `make patterns` left: build/relations"
    )
    options = cli.parse_args()
    print_table(
        ("Pairs", "True to FIRE", "True to us", "Agreement", "Kappa"), [agreement(options.data)]
    )
    general = Classifier.load(options.work / GENERAL_WEIGHTS, signatures())
    labels, index = [*chain(*field_text.labelled_rounds())], GrowingIndex(general.index)
    judged = judged_pairs(adapting.labelled_documents(options.data, labels), labels, index)
    columns = "Rounds", "Sentences", "Pairs", "Precision", "Recall", "F1"
    print_table(columns, curve(judged, general, index.names))


if __name__ == "__main__":
    main()
