"""A parse as CoNLL-U. DEPS adds the long-range arguments that the basic tree cannot hold."""

import itertools

from parser.formats.ud.features import features
from parser.formats.ud.heads import content_arcs
from parser.formats.ud.labels import labelled_tree
from parser.result import Parse, Token

_BY_TAG = {
    **dict.fromkeys(("NN", "NNS"), "NOUN"),
    **dict.fromkeys(("NNP", "NNPS", "ADD"), "PROPN"),
    **dict.fromkeys(("VB", "VBD", "VBG", "VBN", "VBP", "VBZ"), "VERB"),
    **dict.fromkeys(("JJ", "JJR", "JJS", "AFX"), "ADJ"),
    **dict.fromkeys(("RB", "RBR", "RBS", "WRB"), "ADV"),
    **dict.fromkeys(("PRP", "PRP$", "WP", "WP$", "EX", "WDT", "DT"), "PRON"),
    **dict.fromkeys(("IN", "RP"), "ADP"),
    **dict.fromkeys(("TO", "POS"), "PART"),
    **dict.fromkeys(("CD", "LS"), "NUM"),
    **dict.fromkeys(("FW", "GW", "XX"), "X"),
    "MD": "AUX",
    "CC": "CCONJ",
    "UH": "INTJ",
    "PDT": "DET",
}
# UD ties these relations to one part of speech.
_BY_LABEL = {
    "punct": "PUNCT",
    "aux": "AUX",
    "cop": "AUX",
    "det": "DET",
    "cc": "CCONJ",
    "nummod": "NUM",
    "expl": "PRON",
}
# What a fixed expression, such as "due to", acts as.
_EXTERNAL = {"case": "ADP", "mark": "SCONJ", "cc": "CCONJ", "advmod": "ADV", "det": "PRON"}
_CLOSED = ("ADP", "SCONJ", "CCONJ", "PRON")
_ARGUMENTS = {"ncsubj": "nsubj", "xsubj": "csubj", "csubj": "csubj", "dobj": "obj", "obj2": "obj"}


def conllu(parse: Parse, number: int) -> str:
    tokens = parse.tokens
    heads, labels = labelled_tree(tokens, content_arcs(parse.derivations, tokens, parse.relations))
    graph = _enhanced(parse, heads, labels)
    lines = [f"# sent_id = {number}" + (f"-{parse.rank}" if parse.rank > 1 else "")]
    lines.append(f"# text = {_text(tokens)}")
    lines += [] if parse.probability is None else [f"# probability = {parse.probability:.6g}"]
    lines += [] if parse.is_spanning else [f"# fragments = {len(parse.derivations)}"]
    names = {
        n: f"|NER={'I' if n > name.start else 'B'}-{'_'.join(name.type.split())}"
        for name in parse.entities
        for n in range(name.start, name.end)
    }
    heads_of_fixed = {head for head, label in zip(heads, labels, strict=True) if label == "fixed"}
    for n, token in enumerate(tokens):
        deps = "|".join(f"{head + 1}:{label}" for head, label in sorted(graph[n].items()))
        is_joined = n + 1 < len(tokens) and tokens[n + 1].start == token.end
        misc = f"CCG={token.category}{names.get(n, '')}" + "|SpaceAfter=No" * is_joined
        tag = _universal_tag(token, labels[n])
        is_passive = token.category.target.feature == "pss" and token.tag == "VBN"
        is_relative = "ref" in graph[n].values() or labels[heads[n]] == "acl:relcl"
        feats = features(token, tag, labels[n], is_passive=is_passive, is_relative=is_relative)
        if n in heads_of_fixed:
            feats = _with_external_tag(feats, tag, labels[n])
        word_fields = token.word, token.lemma, tag, token.tag, feats
        lines.append(
            "\t".join((str(n + 1), *word_fields, str(heads[n] + 1), labels[n], deps, misc))
        )
    return "\n".join(lines) + "\n\n"


def _with_external_tag(feats: str, tag: str, label: str) -> str:
    external = _EXTERNAL.get(label.partition(":")[0], tag if tag in _CLOSED else "ADV")
    return "|".join(sorted({f"ExtPos={external}", *feats.split("|")} - {"_"}, key=str.lower))


def _text(tokens: tuple[Token, ...]) -> str:
    gaps = (" " * (b.start > a.end) for a, b in itertools.pairwise(tokens))
    return "".join(token.word + gap for token, gap in zip(tokens, [*gaps, ""], strict=True))


def _universal_tag(token: Token, label: str) -> str:
    base, tag = label.partition(":")[0], _BY_TAG.get(token.tag, "SYM")
    if token.lemma == "not" or (base == "mark" and token.tag == "TO"):
        return "PART"
    if base == "mark" or (base == "advmod" and tag not in ("ADV", "ADJ")):
        return "SCONJ" if base == "mark" else "ADV"
    return _BY_LABEL.get(base) or (
        "ADP" if base == "case" and tag not in ("PART", "VERB", "SYM", "ADJ") else tag
    )


def _enhanced(parse: Parse, heads: list[int], labels: list[str]) -> list[dict[int, str]]:
    def content(word: int) -> int:
        """The word that stands in the tree for a copula, a preposition or a whole name."""
        is_part = labels[word].partition(":")[0] in ("cop", "aux", "flat", "fixed")
        return heads[word] if is_part else word

    graph = [{head: label} for head, label in zip(heads, labels, strict=True)]
    for relation in parse.relations:
        is_preposition = (
            parse.tokens[relation.head].tag in ("IN", "TO", "SYM")
            or labels[relation.head] == "case"
        )
        if relation.name in _ARGUMENTS and relation.dependent is not None and not is_preposition:
            head, dependent = content(relation.head), content(relation.dependent)
            label = _ARGUMENTS[relation.name] + ":pass" * (relation.initial == "obj")
            if head != dependent and relation.weight >= 0.5:
                graph[dependent].setdefault(head, label)
    for position, token in enumerate(parse.tokens):
        clause = heads[position]
        is_pronoun = token.tag in ("WDT", "WP") and labels[position].startswith(("nsubj", "obj"))
        if is_pronoun and labels[clause] == "acl:relcl" and clause in graph[heads[clause]]:
            graph[position] = {heads[clause]: "ref"}
    return graph
