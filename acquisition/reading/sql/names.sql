SELECT sentence_id, start_position, end_position, type
FROM ccg_store.name SEMI JOIN wanted USING (sentence_id)
WHERE sentence_id BETWEEN $first AND $last
ORDER BY sentence_id, start_position
