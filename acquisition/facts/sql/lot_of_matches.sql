SELECT * EXCLUDE (pass, subject_words) FROM ccg_store.match
WHERE pass = $1 AND list_contains($2, relation) AND hash(subject_words) % $3 = $4
ORDER BY list_position($2, relation), sentence_id, subject, object, pattern,
         subject_start NULLS FIRST, object_start NULLS FIRST, confidence
