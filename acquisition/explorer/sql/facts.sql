-- A page of facts, each with its best sentence. With $names, those that have one at either end.
-- Wrong ones are listed too, so that a mark can be taken back.
WITH page AS MATERIALIZED (
    SELECT fact_id, relation, subject, object, confidence, disputed,
           coalesce(f.is_right, j.is_right) AS is_right
    FROM ccg_store.fact f LEFT JOIN ccg_store.judgement j USING (relation, subject, object)
    WHERE $relation IN ('', relation) AND confidence >= $least
      AND contains(lower(subject || ' ' || object), lower($search))
      AND ($names::VARCHAR[] IS NULL OR list_has_any($names::VARCHAR[], [subject, object]))
    ORDER BY confidence DESC, fact_id LIMIT $limit OFFSET $offset
), best AS (
    SELECT DISTINCT ON (fact_id) * EXCLUDE (confidence)
    FROM ccg_store.evidence SEMI JOIN page USING (fact_id) ORDER BY fact_id, confidence DESC, sentence_id
)
SELECT page.*, coalesce(text, '(your judgement)'), subject_start, subject_end, object_start, object_end
FROM page LEFT JOIN best USING (fact_id) LEFT JOIN ccg_store.sentence USING (sentence_id)
ORDER BY confidence DESC, fact_id
