SELECT sentence, subject_start, subject_end, object_start, object_end, pattern,
       coalesce(title, document_id)
FROM evidence JOIN documents USING (document_id)
WHERE fact_id = ? ORDER BY confidence DESC, sentence_id LIMIT 25
