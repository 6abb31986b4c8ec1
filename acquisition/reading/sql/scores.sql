SELECT sentence_id, if(isfinite(score), score, 0)
FROM ccg_store.sentence SEMI JOIN wanted USING (sentence_id)
WHERE sentence_id BETWEEN $first AND $last
ORDER BY sentence_id
