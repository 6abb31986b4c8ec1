SELECT s.text, m.char_start - s.char_start, m.char_end - s.char_start, coalesce(title, document_id)
FROM (FROM ccg_store.mention SEMI JOIN wanted_keys USING (entity_key) ORDER BY sentence_id, position LIMIT ?) m
JOIN ccg_store.sentence s USING (sentence_id) JOIN ccg_store.document USING (document_id)
ORDER BY sentence_id, m.position
