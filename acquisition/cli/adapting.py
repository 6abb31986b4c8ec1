"""`acquire retrain` and `acquire lexicon`."""

import sys
import textwrap
from functools import partial
from pathlib import Path
from typing import Annotated, Literal

from typer import Argument, BadParameter, Exit, Option

import acquisition
import parser
from acquisition.cli.options import (
    DEFAULT_DB,
    Db,
    Model,
    Names,
    Roots,
    RowFormat,
    Scheduler,
    Workers,
    root_list,
)
from acquisition.cli.output import print_rows, say

_MOST_UNKNOWN_WORDS, _EXAMPLES = 20, 5
_method = partial(Option, rich_help_panel="How it learns")
_facts = partial(Option, rich_help_panel="Fact constraints")


def retrain(
    output: Annotated[
        Path | None, Option(metavar="DIR", help="A new folder for the model.")
    ] = None,
    annotation: Annotated[
        list[Path] | None,
        Argument(metavar="[ANNOTATION]...", help="Treebanks, or lines of word|POS|category."),
    ] = None,
    suggest: Annotated[
        int | None,
        Option(metavar="N", min=1, help="Only print the N sentences most worth correcting."),
    ] = None,
    names: Names = None,
    dev: Annotated[
        list[Path] | None,
        Option(metavar="GOLD", help="Keep the old weights if they do better on this; repeatable."),
    ] = None,
    estimator: Annotated[
        Literal["maxent", "perceptron", "mira"] | None,
        _method(help="Only refit the output layers, in this way."),
    ] = None,
    full: Annotated[
        bool, _method("--full", help="Fine-tune every layer, which is the default.")
    ] = False,
    narrow: Annotated[
        bool, _method("--narrow", help="Make the tagger faster on text like the warehouse's.")
    ] = False,
    rounds: Annotated[int, _method(metavar="N", min=1, help="Of parse, acquire, retrain.")] = 1,
    words: Annotated[
        int, _method(metavar="N", min=0, help="How much of the warehouse to self-train on.")
    ] = 150_000,
    relation: Annotated[
        str | None, _facts(metavar="NAME", help="Use these facts, beside any that are stored.")
    ] = None,
    seeds: Annotated[Path | None, _facts(metavar="FILE", help="Known pairs of --relation.")] = None,
    strategy: Annotated[
        Literal["constrained", "nonmod", "mod", "ordered"],
        _facts(help="Which constrained parses to learn from."),
    ] = "constrained",
    fact_sentences: Annotated[
        int, _facts(metavar="N", min=0, help="The most of them to learn from.")
    ] = 2000,
    arcs: Annotated[
        Literal["all", "confident"], _facts(help="What a constrained parse teaches.")
    ] = "confident",
    min_share: Annotated[
        float,
        _method(
            metavar="K", min=0.51, max=1, help="The share of derivations that settles a relation."
        ),
    ] = 0.99,
    lexicon: Annotated[
        Path | None, Option(metavar="FILE", help="Words and categories, as `lexicon` prints them.")
    ] = None,
    seed: Annotated[int, Option(metavar="N", min=0, help="For every random choice.")] = 0,
    db: Db = DEFAULT_DB,
    model: Model = None,
    workers: Workers = None,
    scheduler: Scheduler = None,
    row_format: RowFormat = "table",
) -> None:
    """Adapt the parser to the warehouse's text and facts, and to any annotation.

    After an interruption, the same command resumes.
    """
    if suggest:
        parses = acquisition.suggest(suggest, db, model=model, words=words, seed=seed)
        sys.stdout.writelines(parser.format_parses(parses, "supertags"))
        say(f"Correct the categories of these {len(parses):,} sentences, and retrain on them.")
        return
    if output is None:
        raise BadParameter("give --output DIR for the new model, or --suggest N")
    if full and estimator:
        raise BadParameter("--estimator refits the output layers, so it cannot go with --full")
    if full and scheduler:
        raise BadParameter("--full trains on this machine, so it cannot go with --scheduler")
    if seeds and not relation:
        raise BadParameter("--seeds needs --relation")
    is_alone = (annotation or names) and not (
        db.exists() or db != DEFAULT_DB or lexicon or relation
    )
    if is_alone:
        say(f"There is no warehouse at {db}, so the annotation is all there is to learn from.")
    outcome = acquisition.retrain(
        output,
        None if is_alone else db,
        model=model,
        annotation=annotation or [],
        names=names or [],
        lexicon=lexicon,
        dev=dev or [],
        words=words,
        settings=parser.RetrainSettings(
            estimator=estimator,
            full=full,
            rounds=rounds,
            min_share=min_share,
            arcs=arcs,
            narrow=narrow,
            seed=seed,
        ),
        facts=acquisition.FactSettings(
            relation=relation, seeds=seeds, strategy=strategy, sentences=fact_sentences
        ),
        workers=workers,
        scheduler=scheduler,
        report=say,
    )
    print_rows(("data", "measure", "before", "after"), outcome.measures, row_format)
    if outcome.kept_old_weights:
        say(f"The new weights are worse on the development data, so {output} has the old ones.")
    else:
        if not is_alone:
            _show_fact_changes(db, model, output)
        say(f"Wrote the model to {output}; use it with --model {output}.")
        if not is_alone:
            say(f"`acquire reparse --model {output}` brings the warehouse up to date.")


def _show_fact_changes(db: Path, before: Path | None, after: Path) -> None:
    kept, gained, lost = acquisition.compare_facts(db, before, after)
    say(
        f"Facts in a sample of the text: {kept:,} kept, {len(gained):,} gained, {len(lost):,} lost."
    )
    for sign, facts in ("+", gained), ("-", lost):
        for fact in facts[:_EXAMPLES]:
            sentence = textwrap.shorten(fact.evidence[0].sentence, 120)
            say(f"  {sign} {fact.relation}: {fact.subject}, {fact.object} ({sentence})")


def lexicon(
    words: Annotated[
        list[str] | None,
        Argument(metavar="[WORD]...", help="[default: the commonest words new to the model]"),
    ] = None,
    text: Annotated[
        str | None,
        Option(metavar="FILE", help="Read this, not the warehouse; - is standard input."),
    ] = None,
    input_kind: Annotated[
        Literal["text", "tokenized"], Option("--input", help="What --text holds.")
    ] = "text",
    top: Annotated[int, Option(metavar="N", min=1, help="Categories for each word.")] = 10,
    sentences: Annotated[
        int, Option(metavar="N", min=1, help="How many of a word's sentences to read.")
    ] = 30,
    roots: Roots = None,
    db: Db = DEFAULT_DB,
    model: Model = None,
    row_format: RowFormat = "table",
) -> None:
    """Propose categories for words from the parse around them, new category types included."""
    from acquisition.retraining.word_uses import FileUses, StoredUses

    lexicographer = parser.Lexicographer(model, roots=root_list(roots))
    uses = FileUses(text, is_tokenized=input_kind == "tokenized") if text else StoredUses(db)
    wanted = words or lexicographer.unknown(uses.common_words())[:_MOST_UNKNOWN_WORDS]
    rows, missed = [], []
    for word in wanted:
        found = lexicographer.propose(word, uses.sentences([word], sentences))[:top]
        rows += [
            (word, p.category.text, round(p.probability, 4), p.is_new, " ".join(p.example))
            for p in found
        ]
        missed += [word] * (not found)
    print_rows(("word", "category", "probability", "new", "example"), rows, row_format)
    if not wanted:
        say("The model knows every lower-case word of this text; name a WORD.")
    for word in missed:
        say(f"{word}: no sentence of up to 40 tokens has this word and a parse around it.")
    if words and missed:
        raise Exit(1)
