-- Pointwise mutual information among the words of one part of speech, never below zero.
-- $smoothing is the power that context counts are raised to; $discount multiplies by log(count + 1).
INSERT INTO ccg_store.cooccurrence
WITH cell AS (
    SELECT word_id, context_id, w.pos, count, example
    FROM counted n
    JOIN ccg_store.word w USING (word, pos)
    JOIN ccg_store.context c ON c.collocate = n.collocate AND c.relation IS NOT DISTINCT FROM n.relation
), word_total AS (
    SELECT word_id, sum(count) AS total FROM cell GROUP BY word_id
), context_total AS (
    SELECT context_id, pos, pow(sum(count), $smoothing) AS total FROM cell GROUP BY ALL
), grand_total AS (
    SELECT pos, sum(total) AS total FROM context_total GROUP BY pos
)
SELECT word_id, context_id, count,
       greatest(0, ln(count * g.total / (w.total * c.total))) * if($discount, ln(count + 1), 1),
       example
FROM cell
JOIN word_total w USING (word_id)
JOIN context_total c USING (context_id, pos)
JOIN grand_total g USING (pos)
ORDER BY word_id, context_id
