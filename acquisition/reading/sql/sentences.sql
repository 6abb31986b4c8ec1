SELECT sentence_id, char_start, text, if(isfinite(score), score, 0) AS score, first_sentence, title
FROM ccg_store.sentence SEMI JOIN wanted USING (sentence_id)
JOIN ccg_store.document USING (document_id)
WHERE sentence_id BETWEEN $first AND $last
ORDER BY sentence_id
