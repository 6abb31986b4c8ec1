-- What some wordings in a stretch say about words themselves.

-- Verbs or adjectives that make a list of two, as antonyms like to.
INSERT INTO coordinated
SELECT min(dependent), max(dependent), part_of_speech(min(dependent_tag)), min(head) <> 'and'
FROM stretch WHERE relation = 'conj' AND left(dependent_tag, 2) IN ('VB', 'JJ', 'RB')
GROUP BY sentence_id, head_position
HAVING count(*) = 2 AND left(min(dependent_tag), 2) = left(max(dependent_tag), 2);

-- Hearst's patterns: "fish such as bass", "fish, including bass", "bass and other fish", and
-- "the bass is a fish", which is the least reliable.
INSERT INTO instance
WITH marker AS (
    SELECT sentence_id, head_position FROM stretch WHERE dependent = 'such' AND head = 'as'
), listing AS (
    SELECT sentence_id, head AS kind, dependent_position AS head_position FROM stretch
    WHERE head_tag IN ('NN', 'NNS') AND (
        (dependent = 'include' AND relation <> 'conj') OR (dependent = 'like' AND head_tag = 'NNS')
        OR (dependent = 'as' AND (sentence_id, dependent_position) IN (FROM marker))
    )
), other AS (
    SELECT sentence_id, head_position AS dependent_position FROM stretch WHERE dependent = 'other'
), conjunct AS MATERIALIZED (
    FROM stretch WHERE relation = 'conj' AND dependent_tag LIKE 'NN%'
)
SELECT dependent, kind, 4 FROM listing JOIN stretch USING (sentence_id, head_position)
WHERE relation = 'dobj' AND dependent_tag LIKE 'NN%'
UNION ALL
SELECT a.dependent, b.dependent, 4
FROM conjunct a JOIN (FROM conjunct SEMI JOIN other USING (sentence_id, dependent_position)) b
  USING (sentence_id, head_position)
WHERE a.dependent_position < b.dependent_position
UNION ALL
SELECT a.dependent, b.dependent, 1
FROM (FROM stretch WHERE head = 'be' AND relation = 'ncsubj' AND dependent_tag LIKE 'NN%') a
JOIN (FROM stretch WHERE head = 'be' AND relation = 'xcomp' AND dependent_tag IN ('NN', 'NNS')) b
  USING (sentence_id, head_position);
