-- Pointwise mutual information among the words of one part of speech, never below zero.
-- $smoothing is the power that context counts are raised to. $discount multiplies by log(count + 1),
-- as the 2009 report does; otherwise rare pairs and loose relations count for less.
INSERT INTO ccg_store.cooccurrence
WITH cell AS NOT MATERIALIZED (
    FROM counted WHERE word_id BETWEEN $first AND $last
), word_total AS (
    SELECT word_id, sum(count) AS total FROM cell GROUP BY word_id
), context_total AS MATERIALIZED (
    SELECT side, spelling, context_id, total,
           if(relation IN ('modifier of', 'apposition', 'clause', 'clause of'), 0.6, 1)::FLOAT AS worth
    FROM (SELECT side, spelling, pow(sum(count), $smoothing) AS total FROM cell GROUP BY ALL)
    JOIN numbered USING (side, spelling)
)
SELECT word_id, context_id, count,
       greatest(0, ln(count * (SELECT sum(total) FROM context_total) / (w.total * c.total)))
           * if($discount, ln(count + 1), worth * count / (count + 1)),
       example & ((1::BIGINT << 40) - 1)
FROM cell JOIN word_total w USING (word_id) JOIN context_total c USING (side, spelling)
WHERE count >= $least
ORDER BY word_id, context_id
