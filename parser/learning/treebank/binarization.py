"""The order in which a head takes its dependents, innermost first."""

from enum import Enum, auto
from itertools import takewhile

from parser.learning.treebank.headed import Kind, Phrase, Role

_PRONOUN_TAGS = ("PRP", "EX", "WP", "WDT", "DT")


class Silent(Enum):
    """Steps that take no words."""

    BARE_NOUN = auto()  # N becomes NP
    GAP = auto()


# A list is a run of conjuncts, which join the head together.
Step = Phrase | list[Phrase] | Silent


def steps_of(head: Phrase, *, as_noun_phrase: bool) -> list[Step]:
    left = [child for child in reversed(head.children) if child.position < head.position]
    right = [child for child in head.children if child.position > head.position]
    order = _noun_order(head, left, right) if as_noun_phrase else _head_order(head, left, right)
    steps: list[Step] = []
    for step in order:
        if not isinstance(step, Phrase) or step.role != Role.CONJUNCT:
            steps.append(step)
        elif steps and isinstance(steps[-1], list):
            steps[-1].append(step)
        else:
            steps.append([step])
    return steps


def is_plain_noun(phrase: Phrase) -> bool:
    """Whether the phrase can be an N: it has no determiner and nothing that needs an NP."""
    if phrase.kind != Kind.NOUN or phrase.tag in _PRONOUN_TAGS:
        return False
    return all(
        child.role == Role.MODIFIER
        or (child.role == Role.CONJUNCT and is_plain_noun(child))
        or (
            child.role == Role.ADJUNCT
            and child.kind == Kind.ADVERB
            and child.position < phrase.position
        )
        for child in phrase.children
    )


def _noun_order(head: Phrase, left: list[Phrase], right: list[Phrase]) -> list[Phrase | Silent]:
    tight = list(takewhile(lambda child: child.role == Role.MODIFIER, right))
    right = right[len(tight) :]
    inside = [n + 1 for n, child in enumerate(left) if child.role == Role.MODIFIER]
    determiners = [n for n, child in enumerate(left) if child.role == Role.DETERMINER]
    cut = determiners[0] if determiners else max(inside, default=0)
    order: list[Phrase | Silent] = [*tight, *left[:cut]]
    is_pronoun = head.tag in _PRONOUN_TAGS and not order
    conjuncts = list(takewhile(lambda child: child.role == Role.CONJUNCT, right))
    if not is_pronoun and all(map(is_plain_noun, conjuncts)):
        order += conjuncts
        right = right[len(conjuncts) :]
    if determiners:
        order.append(left[cut])
        cut += 1
    elif not is_pronoun:
        order.append(Silent.BARE_NOUN)
    return [*order, *right, *left[cut:]]


def _head_order(head: Phrase, left: list[Phrase], right: list[Phrase]) -> list[Phrase | Silent]:
    takes = (Role.SUBJECT, Role.ARGUMENT)
    complements = max((n + 1 for n, child in enumerate(right) if child.role in takes), default=0)
    order: list[Phrase | Silent] = [*right[:complements], *([Silent.GAP] if head.gap else [])]
    right = right[complements:]
    if head.kind == Kind.VERB and any(child.role == Role.ARGUMENT for child in left):
        return [*order, *left, *right]  # with a fronted quotation there is no VP to modify
    has_subject = bool(head.having(Role.SUBJECT))
    outer = (Role.CONJUNCT, Role.ASIDE) if has_subject else (Role.CONJUNCT,)
    adjuncts = list(takewhile(lambda child: child.role not in outer, right))
    preverbal = list(takewhile(lambda child: child.role != Role.SUBJECT, left))
    if head.kind in (Kind.ADJECTIVE, Kind.ADVERB):
        order += [*preverbal, *adjuncts]
    else:
        order += [*adjuncts, *preverbal]
    right, left = right[len(adjuncts) :], left[len(preverbal) :]
    shared = max(
        (n + 1 for n, child in enumerate(right) if _shares_subject(child, right[:n])), default=0
    )
    return [*order, *right[:shared], *left, *right[shared:]]


def _shares_subject(child: Phrase, earlier: list[Phrase]) -> bool:
    if any(c.role == Role.CONJUNCT and c.having(Role.SUBJECT) for c in earlier):
        return False
    if child.role == Role.CONJUNCT:
        return child.kind == Kind.VERB and not child.having(Role.SUBJECT)
    return child.role == Role.ADJUNCT and all(c.role != Role.ASIDE for c in earlier)
