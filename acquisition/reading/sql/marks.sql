SELECT sentence_id, position, negated, modality
FROM ccg_store.mark SEMI JOIN wanted USING (sentence_id)
WHERE sentence_id BETWEEN $first AND $last
ORDER BY sentence_id
