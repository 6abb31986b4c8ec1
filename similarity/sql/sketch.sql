-- A word's strongest collocates in each relation. Strength is PMI with the log discount, so that
-- a collocate seen once does not lead, whichever weight the thesaurus was built with. logDice is
-- Rychlý's (2008).
WITH collocation AS (
    SELECT context_id, relation, collocate, count, example,
           weight * if($is_discounted, 1, ln(count + 1)) AS strength,
           sum(count) OVER (PARTITION BY relation) AS relation_count
    FROM ccg_store.cooccurrence JOIN ccg_store.context USING (context_id)
    WHERE word_id = $word AND relation IS NOT NULL
), of_collocate AS (
    -- A term's uses are its head's too, so they are counted once.
    SELECT context_id, sum(count) AS collocate_count
    FROM ccg_store.cooccurrence SEMI JOIN collocation USING (context_id)
    WHERE word_id = $word OR word_id NOT IN (
        SELECT word_id FROM ccg_store.word WHERE pos = 'noun' AND contains(word, ' ') AND word = lower(word)
    )
    GROUP BY context_id
), best AS (
    SELECT *, 14 + log2(2 * count / (relation_count + collocate_count)) AS log_dice,
           if($by_log_dice, log_dice, strength) AS merit
    FROM collocation JOIN of_collocate USING (context_id) WHERE strength > 0
    QUALIFY row_number() OVER (PARTITION BY relation ORDER BY merit DESC, collocate) <= $top
        AND dense_rank() OVER (ORDER BY relation_count DESC, relation) <= $relations
)
SELECT relation, collocate, count, strength, coalesce(s.text, ''), log_dice
FROM best LEFT JOIN ccg_store.sentence s ON s.sentence_id = example
ORDER BY relation_count DESC, relation, merit DESC, collocate
