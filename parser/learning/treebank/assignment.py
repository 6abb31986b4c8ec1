"""Categories for a headed tree, after Hockenmaier and Steedman's conversion of the Penn Treebank.

Categories are handed down from the root as if nothing were extracted. The derivation is then
built upwards by the grammar's own rules, which carry a gap by composition and type-raising.
"""

from parser.grammar.category import (
    BACKWARD,
    CONJ,
    FORWARD,
    NP,
    PP,
    Category,
    N,
    S,
    atom,
    functor,
    parse_category,
    without_features,
)
from parser.grammar.combinators import Rule, can_coordinate, combine
from parser.grammar.derivation import Derivation, branch, leaf
from parser.grammar.unary import can_change
from parser.learning.treebank.binarization import Silent, Step, is_plain_noun, steps_of
from parser.learning.treebank.headed import ConversionError, Kind, Phrase, Role

_DETERMINER = parse_category("NP[nb]/N")
_FORWARD_BY_DEGREE = (
    Rule.FORWARD_APPLICATION,
    Rule.FORWARD_COMPOSITION,
    Rule.FORWARD_COMPOSITION_2,
)
_BACKWARD_BY_DEGREE = (Rule.BACKWARD_APPLICATION, Rule.BACKWARD_CROSSED, Rule.BACKWARD_CROSSED_2)


def derive(root: Phrase) -> Derivation:
    """The derivation of a headed tree, still without its punctuation."""
    return _build(root, _own_category(root))


def _own_category(phrase: Phrase) -> Category:
    """What the phrase is when nothing asks it to be a modifier."""
    if phrase.category:
        return phrase.category
    if phrase.kind == Kind.MARKER:
        return PP
    if phrase.kind == Kind.NOUN:
        return NP
    clause = atom("S", phrase.form if phrase.kind == Kind.VERB else "adj")
    if phrase.having(Role.SUBJECT):
        return clause
    return functor(clause, BACKWARD, atom("NP", phrase.expletive))


def _argument_category(phrase: Phrase) -> Category:
    natural = _own_category(phrase)
    if phrase.role == Role.SUBJECT and phrase.parent:
        return atom("NP", phrase.parent.expletive)
    return without_features(natural) if natural.base == "NP" else _without_expletive(natural)


def _without_expletive(category: Category) -> Category:
    return functor(category.result, BACKWARD, NP) if category.is_verb_phrase else category


def _heads_directly(phrase: Phrase, wanted: Category) -> bool:
    """Whether the head word's own category can give `wanted`, with no unary rule."""
    is_modifier = wanted.is_modifier or wanted == _DETERMINER
    if phrase.kind in (Kind.MARKER, Kind.ADVERB):
        return is_modifier
    if phrase.kind == Kind.ADJECTIVE:
        is_simple = all(
            child.position < phrase.position or child.role == Role.CONJUNCT
            for child in phrase.children
        )
        return is_modifier and is_simple and _is_inside_word_group(phrase)
    if phrase.kind == Kind.NOUN and is_plain_noun(phrase):
        in_noun = wanted.target == N or (is_modifier and _is_inside_word_group(phrase))
        return wanted == N or (is_modifier and in_noun)
    return False


def _is_inside_word_group(phrase: Phrase) -> bool:
    parent = phrase.parent
    if parent and phrase.role == Role.CONJUNCT:
        return _is_inside_word_group(parent)
    is_left = parent is not None and phrase.position < parent.position
    return phrase.role in (Role.MODIFIER, Role.DETERMINER) and (is_left or phrase.tag == "CD")


def _build(phrase: Phrase, wanted: Category) -> Derivation:
    natural = _own_category(phrase)
    if wanted == N and not is_plain_noun(phrase) and not phrase.having(Role.DETERMINER):
        return _project(phrase, N)
    if _heads_directly(phrase, wanted):
        return _project(phrase, wanted)
    if can_coordinate(natural, wanted) and not wanted.is_modifier:
        return _project(phrase, natural)
    if can_change(natural, wanted) or (phrase.binds_gap and wanted.is_modifier):
        inner = _project(phrase, natural)
        if not can_change(inner.category, wanted):
            raise ConversionError(f"no unary rule makes {wanted} of {inner.category}")
        return branch(wanted, Rule.UNARY, inner)
    if phrase.kind == Kind.VERB and phrase.having(Role.SUBJECT):
        raise ConversionError(f"no unary rule makes {wanted} of {natural}")
    return _project(phrase, wanted)


def _project(head: Phrase, category: Category) -> Derivation:
    as_noun_phrase = head.kind == Kind.NOUN and (
        category.base == "NP" or bool(head.having(Role.DETERMINER))
    )
    plan = []
    for step in reversed(steps_of(head, as_noun_phrase=as_noun_phrase)):
        plan.append((step, category))
        category = _category_before(step, category, head)
    derivation = leaf(category, head.position)
    for step, result in reversed(plan):
        derivation = _take(step, derivation, result, head)
    return derivation


def _is_argument(step: Phrase, head: Phrase) -> bool:
    """Whether the head takes it as an argument.

    A noun has no arguments: a verbless clause's subject modifies it instead.
    """
    return step.role in (Role.SUBJECT, Role.ARGUMENT) and head.kind != Kind.NOUN


def _category_before(step: Step, result: Category, head: Phrase) -> Category:
    if step is Silent.GAP:
        assert head.gap is not None
        return functor(result, FORWARD, head.gap)
    if step is Silent.BARE_NOUN or (isinstance(step, Phrase) and step.role == Role.DETERMINER):
        return N
    if isinstance(step, Phrase) and _is_argument(step, head):
        argument = _argument_category(step)
        if step.binds_gap and step.has_open_gap:
            argument = _build(step, argument).category
        return functor(result, BACKWARD if step.position < head.position else FORWARD, argument)
    return result


def _take(step: Step, built: Derivation, result: Category, head: Phrase) -> Derivation:
    if step is Silent.GAP:
        return built
    if step is Silent.BARE_NOUN:
        return branch(NP, Rule.UNARY, built)
    if isinstance(step, list):
        return _coordinate(built, step, result)
    assert isinstance(step, Phrase)
    if step.role == Role.DETERMINER:
        wanted = _DETERMINER if result.base == "NP" else functor(result, FORWARD, N)
        return _join(_build(step, wanted), built, _FORWARD_BY_DEGREE[:1])
    if _is_argument(step, head):
        return _take_argument(built, step)
    return _take_adjunct(built, step, result)


def _take_argument(built: Derivation, phrase: Phrase) -> Derivation:
    argument = _build(phrase, _argument_category(phrase))
    if argument.start > built.start:
        degree = int(phrase.has_open_gap and not phrase.binds_gap)
        return _join(built, argument, _FORWARD_BY_DEGREE[degree : degree + 1])
    if built.category.slash == FORWARD and argument.category.base == "NP":
        return _join(_raised(argument, S), built, [Rule.FORWARD_COMPOSITION])
    return _join(argument, built, [Rule.BACKWARD_APPLICATION])


def _take_adjunct(built: Derivation, phrase: Phrase, result: Category) -> Derivation:
    while result.slash == FORWARD and not result.is_modifier and result.target.base == "S":
        result = result.result  # the adjunct comes before an argument, and composes
    modified = without_features(result, keep="adj")
    if phrase.position < built.start:
        adjunct = _build(phrase, functor(modified, FORWARD, modified))
        return _join(adjunct, built, _FORWARD_BY_DEGREE)
    adjunct = _build(phrase, functor(modified, BACKWARD, modified))
    if phrase.has_open_gap and not phrase.binds_gap:
        return _join(_raised(built, NP), adjunct, [Rule.FORWARD_COMPOSITION])
    return _join(built, adjunct, _BACKWARD_BY_DEGREE)


def _coordinate(first: Derivation, conjuncts: list[Phrase], category: Category) -> Derivation:
    """Joins conjuncts to the first.

    Lists branch to the right. Between unlike conjuncts, the coordinator is a functor.
    """
    phrase, *later = conjuncts
    assert phrase.coordinator is not None and phrase.parent is not None
    natural = _own_category(phrase)
    is_alike = (
        can_coordinate(natural, category)
        or _heads_directly(phrase, category)
        or (category.is_modifier and can_change(natural, category))
        or (category.slash == FORWARD and phrase.kind == phrase.parent.kind)
    )
    if is_alike and category.slash == FORWARD and phrase.kind == Kind.VERB:
        second = _project(phrase, category)  # shares the arguments that follow
    else:
        second = _build(phrase, category if is_alike else natural)
    if later:
        second = _coordinate(second, later, category if is_alike else natural)
    if is_alike:
        rest = _join(_project(phrase.coordinator, CONJ), second, [Rule.CONJUNCTION])
        return _join(first, rest, [Rule.COORDINATION])
    modified = without_features(category, keep="adj")
    link = functor(functor(modified, BACKWARD, modified), FORWARD, second.category)
    rest = _join(_project(phrase.coordinator, link), second, [Rule.FORWARD_APPLICATION])
    return _join(first, rest, _BACKWARD_BY_DEGREE)


def _raised(noun_phrase: Derivation, result: Category) -> Derivation:
    raised = functor(result, FORWARD, functor(result, BACKWARD, NP))
    if not can_change(noun_phrase.category, raised):
        raise ConversionError(f"{noun_phrase.category} cannot be type-raised")
    return branch(raised, Rule.UNARY, noun_phrase)


def _join(left: Derivation, right: Derivation, rules: list[Rule] | tuple[Rule, ...]) -> Derivation:
    for rule in rules:
        if category := combine(rule, left.category, right.category):
            return branch(category, rule, left, right)
    raise ConversionError(f"{left.category} and {right.category} do not combine")
