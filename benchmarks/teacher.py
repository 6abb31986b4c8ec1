"""The accuracy of a model's fine-tuned teacher, whose parses go through the same grammar."""

from pathlib import Path

from benchmarks.accuracy import UD, scores
from benchmarks.common import arguments, print_table
from parser.learning.evaluation.evaluate import derived_relations, score_relations
from parser.learning.training.second_opinion import teacher_of
from parser.learning.training.silver import answers_of
from parser.learning.treebank.reader import read_treebank
from parser.model import Model


def main() -> None:
    cli = arguments(__doc__)
    cli.add_argument("model", type=Path, help="the folder that `make model` left: build/model")
    cli.add_argument("--teacher", default="FacebookAI/roberta-base")
    options = cli.parse_args()
    model, rows = Model.open(options.model), []
    teacher = teacher_of(model, options.teacher)
    for name in UD:
        gold = list(read_treebank(options.data / "treebanks" / name))
        parsed = answers_of(teacher, [s.words for s in gold], model.grammar(), model.tags)[0]
        found = [relations or [] for relations in derived_relations(parsed)]
        rows.append((name, *scores(score_relations(gold, found))))
    print_table(("Gold", "F1", "subj", "obj", "conj", "other", "implicit"), rows)


if __name__ == "__main__":
    main()
