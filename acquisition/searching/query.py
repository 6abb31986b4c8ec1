"""A pattern as SQL over the stored graph. The user's words are only ever parameters."""

from typing import Any

from acquisition.reading.graph import IS, WHERE
from acquisition.reading.syntax import LEAST_WEIGHT
from acquisition.searching.pattern import AND, GAP, Node, Pattern

_IN_RANGE = "sentence_id BETWEEN $first AND $last"
_NARROWED = f"SEMI JOIN candidate USING (sentence_id) WHERE {_IN_RANGE}"
_MENTIONS = """(
    SELECT sentence_id, position, value, confidence,
           coalesce(l.name, m.name) AS name, coalesce(l.type, m.type) AS type
    FROM ccg_store.mention m LEFT JOIN ccg_store.link l USING (entity_key)
)"""
_PLACING = ("in", "at", WHERE)  # which of these an edge has depends on whether its end is a name


def matches_query(pattern: Pattern, *, negated: bool) -> tuple[str, dict[str, Any]]:
    """The SQL of a pattern's matches in the sentences $first to $last, and its parameters.

    Its columns are `sentence_id`, `negated`, and for each capture n, its `position_n`, its entity's
    `name_n`, if any, and `value_n`, which is that or its lemma.
    """
    parameters: dict[str, Any] = {}
    nodes = {n: _nodes(n, node, parameters) for n, node in enumerate(pattern.nodes)}
    tables = {f"n{n}": sql for n, sql in nodes.items() if sql}
    anchors = [f"n{n}" for n, node in enumerate(pattern.nodes) if node.labels or node.names]
    tables["candidate"] = (
        " INTERSECT ".join(
            f"SELECT sentence_id FROM {name}" for name in anchors or list(tables)[:1]
        )
        or f"SELECT sentence_id FROM ccg_store.sentence WHERE {_IN_RANGE}"
    )
    places: dict[int, str] = {}  # the column that has each node's position
    joins, conditions = [], []
    for number, (head, label, dependent) in enumerate(pattern.edges):
        is_free = all(pattern.nodes[n] == Node(pattern.nodes[n].capture) for n in (head, dependent))
        tables[f"e{number}"] = _edges(number, label, parameters, is_either_way=not is_free)
        joins.append(f"e{number}")
        for node, column in (head, f"e{number}.head"), (dependent, f"e{number}.dependent"):
            conditions.append(f"{column} = {places.setdefault(node, column)}")
    for number in (n for n, sql in nodes.items() if sql):
        joins.append(f"n{number}")
        conditions.append(
            f"n{number}.position = {places.setdefault(number, f'n{number}.position')}"
        )
    positions = f"[{', '.join(places[n] for n in nodes)}]"
    tables["found"] = (
        f"SELECT DISTINCT sentence_id, {positions} AS positions, "
        f"{', '.join(f'{places[n]} AS position_{n}' for n in nodes)} FROM {joins[0]} "
        + "".join(f"JOIN {name} USING (sentence_id) " for name in joins[1:])
        + f"WHERE {' AND '.join(conditions)} AND list_unique({positions}) = {len(nodes)}"
    )
    defined = ",\n".join(f"{name} AS MATERIALIZED ({sql})" for name, sql in tables.items())
    return f"WITH {defined}\n{_described(pattern, negated)}", parameters


def _nodes(number: int, node: Node, parameters: dict[str, Any]) -> str | None:
    if node.labels:
        table, test = (
            "ccg_store.node",
            f"label IN ({_listed(f'word{number}', node.labels, parameters)})",
        )
    elif node.names:
        names = _listed(f"name{number}", tuple(name.lower() for name in node.names), parameters)
        table, test = _MENTIONS, f"(lower(value) IN ({names}) OR lower(name) IN ({names}))"
    elif node.type:
        table, test = _MENTIONS, f"type = {_listed(f'type{number}', (node.type,), parameters)}"
    else:
        return None
    return f"SELECT sentence_id, position FROM {table} WHERE {_IN_RANGE} AND {test}"


def _edges(number: int, label: str, parameters: dict[str, Any], *, is_either_way: bool) -> str:
    if label == AND:
        return (
            "SELECT sentence_id, a.position AS head, b.position AS dependent "
            f"FROM (FROM ccg_store.conjunct {_NARROWED}) a "
            f"JOIN (FROM ccg_store.conjunct {_NARROWED}) b USING (sentence_id, first_position) "
            f"WHERE a.rank {'<>' if is_either_way else '<'} b.rank"
        )
    if label == GAP:
        named = f"(FROM ccg_store.mention {_NARROWED} AND name IS NOT NULL)"
        return (
            "SELECT sentence_id, a.position AS head, b.position AS dependent "
            f"FROM {named} a JOIN {named} b USING (sentence_id) "
            f"EXCEPT SELECT sentence_id, head, dependent FROM ccg_store.edge {_NARROWED} "
            f"EXCEPT SELECT sentence_id, dependent, head FROM ccg_store.edge {_NARROWED}"
        )
    labels = _listed(f"label{number}", _PLACING if label in _PLACING else (label,), parameters)
    rows = f"FROM ccg_store.edge {_NARROWED} AND label IN ({labels}) AND weight >= {LEAST_WEIGHT}"
    backwards = f" UNION ALL SELECT sentence_id, dependent, head {rows}"
    return (
        f"SELECT sentence_id, head, dependent {rows}{backwards * (label == IS and is_either_way)}"
    )


def _listed(prefix: str, values: tuple[str, ...], parameters: dict[str, Any]) -> str:
    named = {f"{prefix}_{number}": value for number, value in enumerate(values)}
    parameters.update(named)
    return ", ".join(f"${name}" for name in named)


def _described(pattern: Pattern, negated: bool) -> str:
    """The end of the query, which names the captures.

    Drops what "respectively" keeps apart, and a noun whose name matches in its place.
    """
    of_hit = f"SEMI JOIN found USING (sentence_id) WHERE {_IN_RANGE}"
    on_it = "x.sentence_id = f.sentence_id AND list_contains(f.positions, x.position)"
    captured = [n for n, node in enumerate(pattern.nodes) if node.capture]
    columns = "".join(
        f", position_{n}, m{n}.name AS name_{n}, coalesce(m{n}.name, w{n}.label) AS value_{n}"
        for n in captured
    )
    joins = "".join(
        f" LEFT JOIN {table} {alias} ON {alias}.sentence_id = f.sentence_id "
        f"AND {alias}.position = position_{n}"
        for n in captured
        for table, alias in (("named", f"m{n}"), ("word", f"w{n}"))
    )
    values = "".join(f", coalesce(m{n}.name, position_{n}::VARCHAR)" for n in captured)
    tests = ["is_negated" if pattern.is_negated else "true" if negated else "NOT is_negated"]
    for n in captured:
        roles = [(label, node == n) for head, label, node in pattern.edges if n in (head, node)]
        if not pattern.nodes[n].type and all(is_below and role != IS for role, is_below in roles):
            tests.append(f"(f.sentence_id, position_{n}) NOT IN (FROM description)")
    return f""",
        word AS (SELECT sentence_id, position, form, label FROM ccg_store.node {of_hit}),
        named AS (
            SELECT sentence_id, position, name FROM {_MENTIONS} {of_hit} AND confidence >= 0.5
        ),
        equal AS (FROM ccg_store.edge {of_hit} AND label = '{IS}'),
        description AS (
            SELECT sentence_id, noun.position
            FROM equal JOIN word noun USING (sentence_id) JOIN word name USING (sentence_id)
            WHERE noun.form = 'noun' AND name.form IN ('name', 'pronoun')
              AND list_sort([head, dependent]) = list_sort([noun.position, name.position])
        ),
        denied AS (FROM ccg_store.mark {of_hit} AND negated),
        paired AS (FROM ccg_store.conjunct {of_hit} AND is_paired)
        SELECT DISTINCT ON (f.sentence_id{values})
               f.sentence_id, EXISTS (FROM denied x WHERE {on_it}) AS is_negated{columns}
        FROM found f{joins}
        WHERE {" AND ".join(tests)}
          AND (SELECT count(DISTINCT rank) FROM paired x WHERE {on_it}) <= 1
        ORDER BY f.sentence_id, f.positions
    """
