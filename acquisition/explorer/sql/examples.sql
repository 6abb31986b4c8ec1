-- Sentences in which two words are related directly, through a preposition or as conjuncts.
WITH link AS MATERIALIZED (
    SELECT sentence_id, relation, head, dependent, head_position, dependent_position
    FROM ccg_store.relation
    WHERE head IN ($word[1], $word[-1], $collocate[1], $collocate[-1])
       OR dependent IN ($word[1], $word[-1], $collocate[1], $collocate[-1])
), pair AS (
    SELECT sentence_id, head AS one, dependent AS other FROM link
    UNION ALL
    SELECT a.sentence_id, a.head, b.dependent
    FROM link a JOIN link b ON a.sentence_id = b.sentence_id AND a.dependent_position = b.head_position
    WHERE b.relation = 'dobj'
    UNION ALL
    SELECT sentence_id, a.dependent, b.dependent
    FROM link a JOIN link b USING (sentence_id, head_position, relation) WHERE relation = 'conj'
), found AS (
    SELECT DISTINCT sentence_id FROM pair
    WHERE (list_contains($word, one) AND list_contains($collocate, other))
       OR (list_contains($word, other) AND list_contains($collocate, one))
    ORDER BY sentence_id LIMIT 25
)
SELECT text, coalesce(title, document_id)
FROM sentences SEMI JOIN found USING (sentence_id) JOIN documents USING (document_id)
ORDER BY sentence_id
