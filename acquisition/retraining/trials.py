"""Parses sentences that hold a known fact, with and without its pattern (the 2009 report, 7.4)."""

import math
import random
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from typing import Literal, NamedTuple

from acquisition.retraining.statements import Statement
from acquisition.retraining.templates import Template, placings, template_between
from parser import Constraints, Parse, Parser, Relation

Strategy = Literal["constrained", "nonmod", "mod", "ordered"]
_LONGEST_SIMPLE_SENTENCE, _MOST_VERBS = 14, 2
_FEWEST_SUPPORTERS, _LEAST_SHARE_OF_SUPPORT = 2, 0.005
_MOST_TRIES = 2
_MARGIN = 10.0  # a pattern that needs a parse less probable than this is not what the text says


class Trial(NamedTuple):
    """A statement, parsed under a pattern.

    `changed` and `probability_lost` are None if no likely parse obeys the constraint.
    """

    statement: Statement
    pattern: str
    required: list[Relation]
    changed: bool | None
    probability_lost: float | None  # as a share of the unconstrained parse's probability


def is_simple(statement: Statement, parse: Parse) -> bool:
    """Whether it is short and has each argument once. A name or a date is one token."""
    folded = sum(end - start - 1 for start, end in statement.mentions[0])
    n_verbs = sum(token.tag.startswith("VB") for token in parse.tokens)
    is_short = len(parse.tokens) - folded <= _LONGEST_SIMPLE_SENTENCE and n_verbs <= _MOST_VERBS
    return is_short and len(statement.mentions) == 1


def learn_templates(
    parsed: Sequence[tuple[Statement, Parse]], cues: Collection[str]
) -> list[Template]:
    """The templates through a cue that several simple sentences share, commonest first."""
    uses = {
        (tuple(statement.words), template): None
        for statement, parse in parsed
        if is_simple(statement, parse)
        and (template := template_between(parse, *statement.mentions[0]))
        and any(lemma in cues for lemma in template.lemmas)
    }
    fewest = max(_FEWEST_SUPPORTERS, _LEAST_SHARE_OF_SUPPORT * len(uses))
    return [t for t, count in Counter(t for _, t in uses).most_common() if count >= fewest]


def ways_to_constrain(
    statement: Statement, parse: Parse, templates: Sequence[Template]
) -> list[Trial]:
    """A trial that the parse obeys as it is; failing that, the shortest untried ones."""
    ways = [
        Trial(statement, str(template), required, None, None)
        for template in templates
        for subject, value in statement.mentions
        for required in placings(template, parse, subject, value)
    ]
    for way in ways:
        if parse.is_spanning and Constraints(relations=way.required).has_relations_in(
            parse.relations
        ):
            return [way._replace(changed=False, probability_lost=0.0)]
    ways.sort(key=lambda way: sum(abs(r.head - (r.dependent or 0)) for r in way.required))
    return ways[:_MOST_TRIES]


def run_trials(
    parser: Parser, parsed: Sequence[tuple[Statement, Parse]], templates: Sequence[Template]
) -> Iterator[Trial]:
    """For each longer sentence that a template can be laid on, the constraint that costs least."""
    for statement, parse in parsed:
        ways = () if is_simple(statement, parse) else ways_to_constrain(statement, parse, templates)
        if trials := [_tried(parser, way, parse) for way in ways]:
            yield min(trials, key=lambda t: (t.changed is None, t.probability_lost or 0.0))


def _tried(parser: Parser, way: Trial, free: Parse) -> Trial:
    if way.changed is False:
        return way
    bound = parser.parse_constrained(
        free.words, Constraints(relations=way.required), margin=_MARGIN
    )
    if bound is None:
        return way._replace(changed=None, probability_lost=None)
    lost = max(0.0, -math.expm1(bound.score - free.score))
    return way._replace(changed=True, probability_lost=lost)


def join_trials(parser: Parser, trials: Sequence[Trial]) -> list[Trial]:
    """The trials in order, each with the dependencies of all its sentence's facts.

    "X was born in Linz in 1901" so gets one tree with three terminals. A fact whose pattern cannot
    go with the cheaper ones counts as having no parse.
    """
    by_sentence, outcomes = defaultdict(list), list(trials)
    for number, trial in enumerate(trials):
        if trial.changed is not None:
            by_sentence[trial.statement.sentence_id].append(number)
    for numbers in (group for group in by_sentence.values() if len(group) > 1):
        numbers.sort(key=lambda n: (trials[n].changed, trials[n].probability_lost))
        tree, members = trials[numbers[0]], numbers[:1]
        for number in numbers[1:]:
            joining = trials[number]
            required = list(dict.fromkeys(tree.required + joining.required))
            wider = joining._replace(required=required)
            if joining.changed:
                wider = _tried(
                    parser, wider, next(parser.parse_tokenized([joining.statement.words]))
                )
            if wider.changed is None:
                outcomes[number] = wider._replace(required=joining.required)
            else:
                tree, members = wider, [*members, number]
        for number in members:
            outcomes[number] = tree._replace(
                statement=trials[number].statement, pattern=trials[number].pattern
            )
    return outcomes


def select(trials: Sequence[Trial], strategy: Strategy, most: int, seed: int) -> list[int]:
    """The numbers of the trials to train on (7.5). `ordered` takes the cheaper half of `mod`."""
    wanted = {"constrained": (False, True), "nonmod": (False,)}.get(strategy, (True,))
    numbers = [number for number, trial in enumerate(trials) if trial.changed in wanted]
    if strategy == "ordered":
        numbers.sort(key=lambda number: trials[number].probability_lost or 0.0)
        return numbers[: min(most, math.ceil(len(numbers) / 2))]
    return random.Random(seed).sample(numbers, min(most, len(numbers)))
