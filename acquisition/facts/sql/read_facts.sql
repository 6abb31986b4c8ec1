WITH linked AS (SELECT DISTINCT entity_id, link FROM ccg_store.link WHERE link IS NOT NULL)
SELECT f.fact_id, f.relation, f.subject, f.object, f.confidence, f.disputed,
       subject_entity, object_entity, a.link, b.link,
       f.since, f.until, f.former, f.role_at, f.amount, f.currency,
       s.document_id, s.text, e.pattern,
       coalesce(s.text[subject_start + 1 : subject_end], ''),
       coalesce(s.text[object_start + 1 : object_end], ''), s.page,
       e.since, e.until, e.former, e.role_at, e.amount, e.currency
FROM ccg_store.settled_fact f
LEFT JOIN ccg_store.evidence e USING (fact_id)
LEFT JOIN ccg_store.sentence s USING (sentence_id)
LEFT JOIN linked a ON a.entity_id = subject_entity
LEFT JOIN linked b ON b.entity_id = object_entity
WHERE list_contains($relations, f.relation) AND f.confidence >= $least
  AND ($names::VARCHAR[] IS NULL OR list_has_any($names::VARCHAR[], [f.subject, f.object]))
ORDER BY list_position($relations, f.relation), f.confidence DESC, f.subject, f.object,
         subject_entity, object_entity, f.role_at, f.fact_id, e.confidence DESC, e.sentence_id
