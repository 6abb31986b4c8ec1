-- The name and the example of each context in `chosen (word_id, context_id)`.
SELECT word_id, context_id, relation || ': ' || collocate, example, coalesce(text, '')
FROM (FROM ccg_store.cooccurrence WHERE word_id BETWEEN $first AND $last) JOIN chosen USING (word_id, context_id)
JOIN ccg_store.context USING (context_id)
LEFT JOIN ccg_store.sentence ON sentence_id = example
