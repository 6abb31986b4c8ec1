"""Makes explicit what Penn trees leave implicit: moved phrases, conjuncts, dates and ranges."""

from parser.learning.treebank.penn import EMPTY, Tree

PUNCTUATION_TAGS = frozenset({",", ".", ":", "``", "''", "-LRB-", "-RRB-", "HYPH", "NFP"})
# Function tags of our own.
COORDINATION, CONJUNCT, RELATIVE, EXTRAPOSED, GAP = "COORD", "CONJ", "REL", "EXTRA", "GAP"

_MONTHS = frozenset(
    """
    january february march april may june july august september october november december
    jan. feb. mar. apr. aug. sep. sept. oct. nov. dec. jan feb mar apr jun jul aug sep oct nov dec
    """.split()
)
_FAMILIES = {
    **dict.fromkeys(("NP", "NML", "NX", "WHNP", "PRP", "CD", "QP", "FW", "SYM"), "NN"),
    **dict.fromkeys(("ADJP", "VBN", "VBG"), "JJ"),
    **dict.fromkeys(("S", "SINV", "SQ", "SBARQ", "FRAG"), "S"),
}
_INTERRUPTIONS = ("ADVP", "RB", "PP", "PRN", "INTJ", "SBAR", "LST", "CC", "CONJP")


def restructure(tree: Tree) -> None:
    _undo_movement(tree)
    for node in list(tree.subtrees()):
        node.children = [part for child in node.children for part in _split_coordinator(child)]
        node.children = [c for c in node.children if c.words() or _holds_gap(c) or _is_subject(c)]
    for node in tree.subtrees():
        _open_quantifier(node)
    for node in list(tree.subtrees()):
        if node.label in ("NP", "NML", "QP"):
            _group_numbers(node)
        while COORDINATION not in node.functions and _group_conjuncts(node):
            pass


def _split_coordinator(tree: Tree) -> list[Tree]:
    """In "but also" and "and then", the adverb belongs to the conjunct."""
    labels = [child.label for child in tree.children]
    return tree.children if tree.label == "CONJP" and labels == ["CC", "RB"] else [tree]


def _is_subject(tree: Tree) -> bool:
    return "SBJ" in tree.functions


def _holds_gap(tree: Tree) -> bool:
    return GAP in tree.functions


def _undo_movement(tree: Tree) -> None:
    """Move each displaced phrase to its trace. Leaves keep their positions."""
    parents = {child: node for node in tree.subtrees() for child in node.children}
    for node in parents:
        if node.label == "SBAR" and any(child.label.startswith("WH") for child in node.children):
            node.functions |= {RELATIVE}
    traces = [node for node in parents if node.label == EMPTY]
    sites = {parents[trace] for trace in traces if len(parents[trace].children) == 1}
    antecedents = {node.index: node for node in parents if node.index and node not in sites}
    for node in sites:
        if node.label.startswith("WH"):
            antecedents[node.index] = node
    for trace in traces:
        kind, _, index = trace.word.partition("-")
        site = parents[trace]
        if kind not in ("*T*", "*ICH*", "*RNR*", "*EXP*"):
            continue
        moved = antecedents.pop(index or site.index, None)
        if moved is None or site in moved.subtrees() or moved not in parents[moved].children:
            continue
        is_free = "NOM" in parents[moved].functions and len(moved.words()) == 1
        if kind == "*EXP*":
            moved.functions |= {EXTRAPOSED}
        elif moved.label.startswith("WH") and (is_free or not moved.words()):
            site.functions |= {GAP}
        else:
            parents[moved].children.remove(moved)
            site.label, site.children = moved.label.removeprefix("WH"), moved.children
            site.functions |= moved.functions - {"TPC"}
            site.word, site.position = moved.word, moved.position
            parents.update(dict.fromkeys(site.children, site))
    for node in parents:
        if node.children:
            node.label = node.label.removeprefix("WH")


def _open_quantifier(node: Tree) -> None:
    """MASC brackets "a lot of" and "a few" as quantifiers; in UD they are not phrases."""
    if node.label != "NP" or len(node.children) < 2 or node.children[0].label != "QP":
        return
    quantifier, rest = node.children[0].children, node.children[1:]
    if len(quantifier) > 1 and quantifier[-1].word.lower() == "of":
        of = Tree("PP", [quantifier[-1], Tree("NP", rest)])
        node.children = [Tree("NP", quantifier[:-1]), of]
    elif any(child.label == "DT" for child in quantifier):
        node.children = [*quantifier, *rest]


def _group_numbers(node: Tree) -> None:
    """As in UD, a date is headed by its day, or else its month, and a range by its start."""
    children = node.children
    for at, child in enumerate(children):
        tags = [c.label for c in children[at : at + 4]]
        if child.word.lower() in _MONTHS and child.label == "NNP":
            if tags[1:2] == ["CD"] and not children[at + 1].word.isdigit():
                return
            has_day_first = at > 0 and children[at - 1].label == "CD"
            has_day = not has_day_first and tags[1:2] == ["CD"] and len(children[at + 1].word) < 3
            head, end = at - has_day_first + has_day, at + 1 + has_day
            if [c.label for c in children[end : end + 2]] == [",", "CD"]:
                end += 2
            elif [c.label for c in children[end : end + 1]] == ["CD"]:
                end += 1
            start = min(at, head)
            rest = [Tree("NP", [c], frozenset({"TMP"})) for c in children[head + 1 : end]]
            parts = [Tree("NP", children[start : head + 1]), *rest]
            children[start:end] = [Tree("NML", [_bare_mark(part) for part in parts])]
            return
        if tags[:3:2] == ["CD", "CD"] and children[at + 1].word in ("-", "–", "to"):
            children[at + 1].label = "IN" if children[at + 1].word == "to" else "SYM"
            to = Tree("PP", [children[at + 1], Tree("NP", [children[at + 2]])])
            children[at : at + 3] = [Tree("NML", [Tree("NP", [child]), to])]
            return


def _bare_mark(tree: Tree) -> Tree:
    return tree.children[0] if tree.children[0].label == "," else tree


def _family(tree: Tree, parent: Tree) -> str:
    if parent.label == "VP" and tree.label.startswith("VB"):
        return "VB"
    return _FAMILIES.get(tree.label, tree.label[:2])


def _is_separator(tree: Tree, parent: Tree) -> bool:
    is_slash = tree.word == "/" and parent.label != "ADJP"
    return tree.label in ("CC", "CONJP") or is_slash


def _group_conjuncts(node: Tree) -> bool:
    """Put one list of conjuncts under a node of its own; say whether there was one."""
    children = node.children
    content = [n for n, c in enumerate(children) if c.label not in PUNCTUATION_TAGS and c.words()]
    separators = [n for n, c in enumerate(children) if _is_separator(c, node)]
    content = [n for n in content if n not in separators]
    inner = [n for n in separators if content and content[0] < n < content[-1]]
    if not inner:
        return _group_without_coordinator(node, content)
    if node.label in ("NP", "NML") and _wrap_flat_nouns(node, inner[0]):
        return True
    before, after = [n for n in content if n < inner[0]], [n for n in content if n > inner[0]]
    left, right = _conjunct_among(before[::-1], node), _conjunct_among(after, node)
    conjuncts = [left, right]
    for n in reversed([n for n in before if n < left]):
        is_listed = any(c.word in (",", ";") for c in children[n : conjuncts[0]])
        is_alike = _family(children[n], node) == _family(children[left], node)
        if is_listed and (is_alike or node.label == "UCP"):
            conjuncts.insert(0, n)
        elif children[n].label not in _INTERRUPTIONS:
            break
    for separator in inner[1:]:
        if separator == next(
            n for n in sorted({*content, *inner}) if n > conjuncts[-1] or n == content[-1]
        ):
            conjuncts.append(_conjunct_among([n for n in content if n > separator], node))
    _wrap_list(node, conjuncts)
    return True


def _conjunct_among(candidates: list[int], node: Tree) -> int:
    """The nearest child that is not an adverb or aside between the conjuncts."""
    if node.label in (*_INTERRUPTIONS, "UCP"):
        skipped: tuple[str, ...] = () if node.label == "ADVP" else ("ADVP", "RB", "PRN")
    else:
        skipped = _INTERRUPTIONS
    return next((n for n in candidates if node.children[n].label not in skipped), candidates[0])


def _group_without_coordinator(node: Tree, content: list[int]) -> bool:
    alike = [n for n in content if node.children[n].label == node.label]
    fewest = {"VP": 2, "ADJP": 2, "PP": 3, "NP": 4, "UCP": 2}.get(node.label)
    if node.label == "UCP":
        alike = [n for n in content if _family(node.children[n], node) != "S"]
    is_listed = all(node.children[n - 1].word in (",", ";") for n in alike[1:])
    if fewest is None or len(alike) < fewest or not is_listed:
        return False
    _wrap_list(node, alike)
    return True


def _wrap_flat_nouns(node: Tree, separator: int) -> bool:
    """In a flat "Russian River and Dry Creek", each run of words is one conjunct."""
    children = node.children
    neighbours = [c for c in children[max(0, separator - 2) : separator + 2] if c.label != ","]
    are_alike = len(neighbours) > 2 and neighbours[-3].label == neighbours[-1].label
    if are_alike and not neighbours[-1].label.startswith("NN"):
        return False  # "big and small firms"
    run: list[int] = []
    for n, child in enumerate([*children, Tree("CC")]):
        is_word = child.word and child.label not in (*PUNCTUATION_TAGS, "CC", "POS", "DT", "PRP$")
        is_inside = child.word == "-" or (n > separator and child.label in ("DT", "PRP$"))
        if is_word or is_inside or (child.label in ("ADJP", "QP") and n != separator - 1):
            run.append(n)
        elif len(run) > 1:
            children[run[0] : n] = [Tree("NML", children[run[0] : n])]
            return True
        else:
            run = []
    return False


def _wrap_list(node: Tree, conjuncts: list[int]) -> None:
    first = node.children[conjuncts[0]]
    group = Tree(first.label, node.children[conjuncts[0] : conjuncts[-1] + 1])
    group.functions = first.functions | {COORDINATION}
    for n in conjuncts:
        node.children[n].functions |= {CONJUNCT}
    node.children[conjuncts[0] : conjuncts[-1] + 1] = [group]
