SELECT * EXCLUDE (position) FROM ccg_store.linked_triple
WHERE confidence >= ? ORDER BY sentence_id, position
