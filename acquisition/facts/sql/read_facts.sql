SELECT f.fact_id, f.subject, f.object, f.confidence, f.disputed, s.document_id, s.text, e.pattern
FROM ccg_store.fact f
JOIN ccg_store.evidence e USING (fact_id)
JOIN ccg_store.sentence s USING (sentence_id)
WHERE f.relation = $relation AND f.confidence >= $least
ORDER BY f.fact_id, e.confidence DESC, e.sentence_id
