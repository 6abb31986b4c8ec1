-- The words of a stretch that are more than a lemma: whole names, and verbs with their particles.
CREATE OR REPLACE TEMP TABLE whole_word AS
WITH name_part AS (
    SELECT sentence_id, head_position AS position, head, dependent, dependent_position
    FROM stretch
    WHERE relation = 'ncmod' AND head_tag LIKE 'NNP%' AND dependent_tag LIKE 'NNP%'
), name_word AS (
    SELECT sentence_id, position, word,
           position - row_number() OVER (PARTITION BY sentence_id ORDER BY position) AS run
    FROM (
        SELECT sentence_id, position, head AS word FROM name_part
        WHERE dependent_position BETWEEN position - 3 AND position - 1
        UNION
        SELECT sentence_id, dependent_position, dependent FROM name_part
        WHERE dependent_position BETWEEN position - 3 AND position - 1
    )
), name AS (
    SELECT sentence_id, min(position) AS first, max(position) AS last,
           string_agg(word, ' ' ORDER BY position) AS term
    FROM name_word GROUP BY sentence_id, run
)
-- The earlier words of a name get no term.
SELECT sentence_id, position, if(position = last, term, '') AS term
FROM (SELECT *, unnest(generate_series(first, last)) AS position FROM name)
UNION ALL
SELECT sentence_id, head_position, head || ' ' || arg_min(dependent, dependent_position)
FROM stretch
WHERE relation = 'ncmod' AND subtype = 'prt' AND head_tag LIKE 'VB%'
GROUP BY sentence_id, head_position, head;
