-- Whether every row of `part` is still in the warehouse, and none has been read.
WITH bounds AS (SELECT min(first_sentence) AS low, max(first_sentence) AS high FROM part)
SELECT (SELECT count(*) FROM part) = count(*)
FROM part ANTI JOIN ccg_store.reading USING (first_sentence)
WHERE first_sentence IN (
    SELECT sentence_id FROM ccg_store.sentence, bounds WHERE sentence_id BETWEEN low AND high
)
