-- A file that could not be migrated has no pages.
SELECT sentence, subject_start, subject_end, object_start, object_end, pattern,
       coalesce(title, document_id) || coalesce(', p. ' || page, '')
FROM ((SELECT NULL::INTEGER AS page LIMIT 0) UNION ALL BY NAME FROM evidence WHERE fact_id = ?)
JOIN documents USING (document_id)
ORDER BY confidence DESC, sentence_id LIMIT 25
