SELECT sentence_id, word, lemma, tag, char_start
FROM ccg_store.token SEMI JOIN wanted USING (sentence_id)
WHERE sentence_id BETWEEN $first AND $last
ORDER BY sentence_id, position
