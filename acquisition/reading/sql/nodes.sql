SELECT sentence_id, position, end_position, form, label
FROM ccg_store.node SEMI JOIN wanted USING (sentence_id)
WHERE sentence_id BETWEEN $first AND $last
ORDER BY sentence_id, position
