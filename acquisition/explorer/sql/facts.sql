SELECT fact_id, relation, subject, object, confidence, disputed, is_right
FROM facts LEFT JOIN ccg_store.judgement USING (relation, subject, object)
WHERE $relation IN ('', relation) AND confidence >= $least
  AND contains(lower(subject || ' ' || object), lower($search))
ORDER BY confidence DESC, fact_id LIMIT $limit OFFSET $offset
