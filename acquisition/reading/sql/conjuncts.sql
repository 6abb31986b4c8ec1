SELECT sentence_id, position, first_position, rank, is_last, is_paired
FROM ccg_store.conjunct SEMI JOIN wanted USING (sentence_id)
WHERE sentence_id BETWEEN $first AND $last
ORDER BY sentence_id
