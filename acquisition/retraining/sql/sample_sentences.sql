-- About $words tokens of distinct sentences. The choice depends only on their text and $seed.
WITH size AS (
    SELECT sum(sentences) / greatest(sum(tokens), 1) AS sentences_per_token FROM ccg_store.document
)
SELECT text FROM (SELECT DISTINCT text FROM ccg_store.sentence)
ORDER BY md5(concat($seed, text))
LIMIT (SELECT coalesce(ceil($words * sentences_per_token), 0) FROM size)
