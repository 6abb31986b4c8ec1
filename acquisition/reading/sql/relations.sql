SELECT sentence_id, relation, head_position, coalesce(dependent_position, -1) AS place,
       coalesce(subtype, initial, '') AS detail, weight
FROM ccg_store.relation SEMI JOIN wanted USING (sentence_id)
WHERE sentence_id BETWEEN $first AND $last
ORDER BY sentence_id, place, head_position, relation, detail
