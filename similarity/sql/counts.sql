-- Each pair gives each of its words a context: the pair with a hole where that word stood.
-- "object: cake" is a context of "eat", and "object of: eat" is one of "cake". A context is also
-- counted without its relation, which then is NULL.
CREATE OR REPLACE TEMP TABLE counted AS
WITH with_hole AS (
    SELECT head AS word, head_pos AS pos, relation, dependent AS collocate, count, example FROM pair
    UNION ALL
    SELECT dependent, dependent_pos,
           CASE WHEN relation IN ('and', 'apposition') THEN relation
                WHEN relation IN ('object', 'predicate', 'subject', 'possessor', 'complement',
                                  'clause', 'modifier') THEN relation || ' of'
                ELSE '… ' || relation END,
           head, count, example
    FROM pair
), frequent AS (
    SELECT word, pos FROM with_hole GROUP BY ALL HAVING sum(count) >= $fewest_uses
)
SELECT word, pos, relation, collocate, round(sum(count), 3) AS count, min(example) AS example
FROM with_hole SEMI JOIN frequent USING (word, pos)
GROUP BY GROUPING SETS ((word, pos, relation, collocate), (word, pos, collocate))
HAVING relation IS NOT NULL OR $also_bare
