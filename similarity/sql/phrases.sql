-- Adds the possible terms in a stretch of sentences: a common noun with one or two words before it
-- that modify it or each other. `first` and `rest` are a term's two parts.
INSERT INTO phrase
WITH modifier AS MATERIALIZED (
    SELECT r.sentence_id, r.head, r.head_position, r.head_tag, t.position, lower(t.word) AS word
    FROM (FROM ccg_store.relation WHERE sentence_id BETWEEN $first AND $last) r
    JOIN (FROM ccg_store.token WHERE sentence_id BETWEEN $first AND $last) t
      ON t.sentence_id = r.sentence_id AND t.position = r.dependent_position
    WHERE r.relation = 'ncmod' AND r.head_tag IN ('NN', 'NNS') AND r.weight >= 0.5
      AND r.head_position - r.dependent_position IN (1, 2)
      AND r.dependent_tag IN ('JJ', 'NN', 'NNS', 'VBG', 'VBN')
      AND regexp_full_match(t.word, '\pL{2,}') AND regexp_full_match(r.head, '\pL{2,}')
      AND lower(t.word) NOT IN (SELECT unnest($vague::VARCHAR[]))
), hyphen AS MATERIALIZED (
    SELECT sentence_id, position + 1 AS position FROM ccg_store.token
    WHERE sentence_id BETWEEN $first AND $last AND tag = 'HYPH'
), near AS MATERIALIZED (
    FROM modifier ANTI JOIN hyphen USING (sentence_id, position) WHERE head_position = position + 1
)
SELECT sentence_id, head_position, 2, word, head FROM near
UNION ALL
SELECT DISTINCT near.sentence_id, near.head_position, 3, far.word, near.word || ' ' || near.head
FROM near
JOIN (FROM modifier ANTI JOIN hyphen USING (sentence_id, position)) far
  ON far.sentence_id = near.sentence_id AND far.position = near.position - 1
