SELECT sentence_id, relation, head_position, coalesce(dependent_position, -1),
       coalesce(subtype, initial, ''), weight
FROM ccg_store.relation SEMI JOIN wanted USING (sentence_id)
WHERE sentence_id BETWEEN $first AND $last
ORDER BY sentence_id, dependent_position, head_position, relation
