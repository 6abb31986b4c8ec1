-- A word's strongest collocates in each relation. Strength is PMI with the log discount, so that
-- a collocate seen once does not lead, whichever weight the thesaurus was built with.
WITH collocation AS (
    SELECT relation, collocate, count, example,
           weight * if($is_discounted, 1, ln(count + 1)) AS strength,
           sum(count) OVER (PARTITION BY relation) AS relation_count
    FROM ccg_store.cooccurrence JOIN ccg_store.context USING (context_id)
    WHERE word_id = $word AND relation IS NOT NULL
), best AS (
    FROM collocation WHERE strength > 0
    QUALIFY row_number() OVER (PARTITION BY relation ORDER BY strength DESC, collocate) <= $top
        AND dense_rank() OVER (ORDER BY relation_count DESC, relation) <= $relations
)
SELECT relation, collocate, count, strength, coalesce(s.text, '')
FROM best LEFT JOIN ccg_store.sentence s ON s.sentence_id = example
ORDER BY relation_count DESC, relation, strength DESC, collocate
