-- Whether every row of `part` is still in the warehouse, and the pass has done none of them.
WITH bounds AS (SELECT min(first_sentence) AS low, max(first_sentence) AS high FROM part)
SELECT (SELECT count(*) FROM part) = count(*)
FROM part ANTI JOIN (FROM ccg_store.progress WHERE name = ?) USING (first_sentence)
WHERE first_sentence IN (
    SELECT sentence_id FROM ccg_store.sentence, bounds WHERE sentence_id BETWEEN low AND high
)
