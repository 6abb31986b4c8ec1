import contextlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from parser.grammar.category import atom, functor, parse_category
from parser.grammar.combinators import Rule, combine
from parser.grammar.derivation import branch, leaf
from parser.relations.extractor import relations_of
from parser.relations.word_classes import WordClass

categories = st.recursive(
    st.builds(atom, st.sampled_from(["S", "NP", "N", "PP"]), st.sampled_from(["", "dcl", "b"])),
    lambda parts: st.builds(functor, parts, st.sampled_from("/\\"), parts),
    max_leaves=8,
)


@given(categories)
def test_a_category_reads_back_from_its_text(category):
    read = parse_category(category.text)
    assert (read, read.parts, read.size) == (category, category.parts, category.size)


@given(st.text("SNP[]()/\\dclonj,", max_size=30))
def test_any_text_is_a_category_or_a_value_error(text):
    with contextlib.suppress(ValueError):
        assert parse_category(parse_category(text).text) == parse_category(text)


@pytest.mark.parametrize("text", ["", "S/", "(S", "S)", "S[", "(" * 5000])
def test_malformed_categories_are_refused(text):
    with pytest.raises(ValueError, match="category"):
        parse_category(text)


@pytest.mark.parametrize(
    ("rule", "left", "right", "result"),
    [
        (Rule.FORWARD_APPLICATION, "NP[nb]/N", "N", "NP"),
        (Rule.BACKWARD_APPLICATION, r"S[pss]\NP", r"(S\NP)\(S\NP)", r"S[pss]\NP"),
        (Rule.FORWARD_APPLICATION, r"(S[dcl]\NP)/(S[b]\NP)", r"S[ng]\NP", None),
        (Rule.FORWARD_COMPOSITION, r"S/(S\NP)", r"(S[dcl]\NP)/NP", "S[dcl]/NP"),
        (Rule.BACKWARD_CROSSED, r"(S[b]\NP)/NP", r"(S\NP)\(S\NP)", r"(S[b]\NP)/NP"),
        (Rule.BACKWARD_CROSSED, "NP[nb]/N", r"NP\NP", None),
        (Rule.BACKWARD_COMPOSITION, r"S[dcl]\NP", r"S\S", None),
        (
            Rule.FORWARD_COMPOSITION_2,
            r"(S[dcl]\NP)/(S[b]\NP)",
            r"((S[b]\NP)/PP)/NP",
            r"((S[dcl]\NP)/PP)/NP",
        ),
        (Rule.CONJUNCTION, "conj", "NP", "NP[conj]"),
        (Rule.COORDINATION, "NP", "NP[conj]", "NP"),
        (Rule.COORDINATION, "N", "NP[conj]", None),
        (Rule.FORWARD_APPLICATION, "PP/NP", "NP[conj]", None),
    ],
)
def test_combinators(rule, left, right, result):
    made = combine(rule, parse_category(left), parse_category(right))
    assert (made and made.text) == result


@given(categories, st.sampled_from(list(WordClass)))
def test_any_category_can_be_a_words_and_relate_to_its_arguments(category, word_class):
    """Retraining takes in categories that no treebank has."""
    node, arguments = category, []
    while node.slash:
        arguments.append((node.slash, node.argument))
        node = node.result
    position = sum(slash == "\\" for slash, _ in arguments)
    tree = leaf(category, position)
    for slash, argument in arguments:
        if slash == "/":
            pair, rule = (tree, leaf(argument, tree.end)), Rule.FORWARD_APPLICATION
        else:
            pair, rule = (leaf(argument, tree.start - 1), tree), Rule.BACKWARD_APPLICATION
        tree = branch(tree.category.result, rule, *pair)
    [relations] = relations_of([tree], [[word_class] * tree.end])
    assert all(r.head != r.dependent and 0 <= r.head < tree.end for r in relations)
