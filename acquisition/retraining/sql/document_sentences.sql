SELECT document_id, title, source, digest, char_start, text
FROM ccg_store.sentence JOIN ccg_store.document USING (document_id)
ORDER BY sentence_id
