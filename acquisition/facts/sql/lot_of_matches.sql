-- Matches with their entities' ids and labels.
SELECT relation, coalesce(a.label, subject) AS subject_label, coalesce(b.label, object) AS object_label,
       confidence, pattern, document, sentence_id, subject_start, subject_end, object_start, object_end,
       is_topic, coalesce(a.entity_id, subject_key) AS subject_id, coalesce(b.entity_id, object_key),
       since, until, former, coalesce(c.label, role_at), amount, currency
FROM ccg_store.match
LEFT JOIN ccg_store.link a ON a.entity_key = subject_key
LEFT JOIN ccg_store.link b ON b.entity_key = object_key
LEFT JOIN ccg_store.link c ON c.entity_key = role_at_key
WHERE pass = $1 AND list_contains($2, relation)
  AND if(subject_id IS NULL, hash(subject_words), hash(subject_id)) % $3 = $4
ORDER BY list_position($2, relation), sentence_id, subject_label, object_label, pattern,
         subject_start NULLS FIRST, object_start NULLS FIRST, confidence
