SELECT sentence_id, document_id
FROM ccg_store.sentence SEMI JOIN wanted USING (sentence_id)
WHERE sentence_id BETWEEN $first AND $last
ORDER BY sentence_id
