SELECT
    (SELECT version FROM ccg_store.state) AS format_version,
    count(*) AS documents,
    coalesce(sum(sentences), 0)::BIGINT AS sentences,
    (SELECT count(*) FROM ccg_store.sentence WHERE NOT spanning) AS sentences_in_fragments,
    coalesce(sum(tokens), 0)::BIGINT AS tokens,
    (SELECT count(*) FROM ccg_store.relation) AS relations,
    (SELECT count(DISTINCT word_id) FROM ccg_store.neighbour) AS thesaurus_words,
    (SELECT count(*) FROM facts) AS facts
FROM ccg_store.document
