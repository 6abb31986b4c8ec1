"""Makes a new model from an old one, raw text, annotation, constraints and a lexicon."""

import json
import os
import random
import shutil
import zlib
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass
from functools import cache, partial
from pathlib import Path

import numpy as np
from threadpoolctl import threadpool_limits

from parser.errors import InputError
from parser.grammar.category import parse_category
from parser.learning.fitting.checkpoints import checkpoint_folder
from parser.learning.fitting.draft import Draft
from parser.learning.fitting.estimators import HERE, Spread
from parser.learning.fitting.examples import Example
from parser.learning.retraining.annotation import Annotation
from parser.learning.retraining.comparison import Comparison, Retrained
from parser.learning.retraining.lessons import Constrained, Lexicon, Tutor
from parser.learning.retraining.settings import RetrainSettings
from parser.learning.retraining.steps import ANNOTATION, CONSTRAINTS, OWN_PARSES, Steps
from parser.learning.retraining.vocabulary import Thesaurus
from parser.learning.treebank.iob import NameFile
from parser.model import Model, write_model
from parser.passes.conjunct_pass import Judge
from parser.search.batches import LONGEST_PIECE
from parser.text.files import display_name

_Path = str | os.PathLike[str]
_MOST_HELD_OUT = 600  # sentences, and at most a tenth of the text
_FEWEST_WORDS_TO_NARROW = 20_000

ConstraintSource = Callable[[int, Path, Path], Sequence[Constrained]]


@dataclass(frozen=True)
class _Material:
    text: list[list[str]]
    annotation: Annotation
    lexicon: Lexicon
    constraints: ConstraintSource | None
    names: list[NameFile]
    thesaurus: Thesaurus
    judge: Judge | None


def retrain(
    output: _Path,
    *,
    model: _Path | None = None,
    text: Iterable[Sequence[str]] = (),
    annotation: Sequence[_Path] = (),
    names: Sequence[_Path] = (),
    lexicon: Mapping[str, Mapping[str, float]] | None = None,
    constraints: ConstraintSource | None = None,
    thesaurus: Thesaurus | None = None,
    judge: Judge | None = None,
    dev: Sequence[_Path] = (),
    settings: RetrainSettings | None = None,
    threads: int | None = None,
    spread: Spread | None = None,
    report: Callable[[str], None] = lambda message: None,
) -> Retrained:
    """Write a new model to the folder `output`. After an interruption, the same call resumes.

    `text` is tokenised sentences. `annotation` and `dev` are treebanks, or files of
    `word|POS|category`, and `names` IOB files. `lexicon` gives words their categories, each with
    a probability.
    `constraints` is called in each round with its number, the model so far and a folder for its
    own checkpoints, and returns pairs of tokens and `Constraints`. If it has a `key`, a run
    resumes only with the same one. `thesaurus` maps keys such as "noun town" to their neighbours,
    and gives unknown words their first vectors. `judge` chooses the conjuncts of `text`; see
    `Parser.parse_with_judge`. `threads` are those of matrix products. With `spread`, an estimator
    works on its machines.
    """
    settings, original = settings or RetrainSettings(), Model.open(model)
    sentences = [list(words) for words in text if 0 < len(words) <= LONGEST_PIECE]
    random.Random(settings.seed).shuffle(sentences)
    sentences.sort(key=lambda words: any(word in (lexicon or ()) for word in words))  # not held out
    n_held_out = min(_MOST_HELD_OUT, len(sentences) // 10)
    entries = {
        w: {parse_category(c): p for c, p in shares.items()}
        for w, shares in (lexicon or {}).items()
    }
    named = [NameFile.read(path) for path in names]
    annotated = Annotation.read(annotation)
    material = _Material(
        sentences[n_held_out:], annotated, entries, constraints, named, thesaurus or {}, judge
    )
    if not (sentences or annotation or constraints or names):
        raise InputError("there is nothing to learn from: no text, facts or annotation")
    tests = {display_name(path): Annotation.read([path]) for path in dev}
    comparison = Comparison(original.folder, tests, sentences[:n_held_out])

    record = {
        "from": original.identifier,
        "words_of_text": sum(map(len, material.text)),
        "annotation": [Path(path).name for path in annotation],
        "names": [file.name for file in named],
        "lexicon": len(entries),
        **asdict(settings),
    }
    data = sentences, material.annotation.sentences, list(material.annotation.category_sequences())
    digest = zlib.crc32(ascii((data, named, entries, getattr(constraints, "key", None))).encode())
    folder = checkpoint_folder(Path(output), json.dumps([record, digest]))
    with threadpool_limits(threads or 1, "blas"):  # the matrices are too small for many
        candidates = _train(original, material, record, folder, settings, report, spread or HERE)
    chosen, outcome = _choose(original, candidates, comparison)
    files = {name: chosen.read(name) for name in chosen.manifest["checksums"]}
    write_model(Path(output), files, chosen.description)
    shutil.rmtree(folder)
    return outcome


def _train(
    original: Model,
    material: _Material,
    record: dict[str, object],
    folder: Path,
    settings: RetrainSettings,
    report: Callable[[str], None],
    spread: Spread,
) -> list[Path]:
    """The finished models, the fastest first."""
    text, annotation, lexicon = material.text, material.annotation, material.lexicon
    named = [words for file in material.names for words, _ in file.sentences]
    steps = Steps(original, folder, text or annotation.sentences or named, settings, report, spread)
    n_words = sum(map(len, text))
    categories = annotation.common_categories() + [c for entry in lexicon.values() for c in entry]
    model = start = steps.start(
        [c for c in categories if not c.awaits_conjunct], material.thesaurus, record
    )

    @cache
    def annotated() -> list[Example]:
        rng = np.random.default_rng(settings.seed)
        examples = annotation.examples(Draft.of(Model.open(start)), settings.min_share, rng)
        if bare := sum(e.partial is None for e in examples[len(annotation.trees) :]):
            report(f"{bare:,} annotated sentences have no derivation, and teach only categories")
        return examples

    @cache
    def taught(number: int, source: Path) -> list[Example]:
        tutor = Tutor(source)
        constrained = material.constraints(number, source, folder) if material.constraints else []
        return [
            *annotated(),
            *tutor.lexicon_parses(text, lexicon),
            *tutor.constrained_parses(constrained, settings.arcs),
        ]

    trust = ANNOTATION if annotation.sentences or lexicon else CONSTRAINTS
    for number in range(1, settings.rounds + 1):
        lessons = partial(taught, number, model)
        # The raw text is parsed only after this, or the old mistakes would be taught again.
        model = steps.learn(f"Round {number}, guided", model, lessons, trust)
        if text:
            both = partial(_with_own_parses, lessons, model, material)
            model = steps.learn(f"Round {number}, self-training", model, both, OWN_PARSES)
    if material.names:
        model = steps.learn_names(model, material.names)
    model = steps.prune(model)
    if settings.narrow and n_words < _FEWEST_WORDS_TO_NARROW:
        report(f"Not narrowing: that takes {_FEWEST_WORDS_TO_NARROW:,} words of raw text")
    elif settings.narrow:
        return [steps.narrow(model), model]
    return [model]


def _with_own_parses(
    lessons: Callable[[], list[Example]], model: Path, material: _Material
) -> list[Example]:
    return lessons() + Tutor(model).own_parses(material.text, material.judge)


def _choose(
    original: Model, candidates: list[Path], comparison: Comparison
) -> tuple[Model, Retrained]:
    """The first that is no worse on the development data, or else the original."""
    for candidate in candidates:
        measures, is_worse = comparison.accuracy(candidate)
        if not is_worse:
            break
    outcome = Retrained([*measures, *comparison.behaviour(candidate)], kept_old_weights=is_worse)
    return original if is_worse else Model.open(candidate), outcome
