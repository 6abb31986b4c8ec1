-- The similarity of each pair in `wanted (number, one, other)`, by word id.
WITH cell AS (
    SELECT word_id, context_id, weight::DOUBLE AS weight FROM ccg_store.cooccurrence
    WHERE weight > 0 AND word_id IN (SELECT one FROM wanted UNION SELECT other FROM wanted)
), size AS (
    SELECT word_id, sum(weight) AS total, sqrt(sum(weight * weight)) AS length FROM cell GROUP BY ALL
), shared AS (
    SELECT number, one, other, sum(a.weight + b.weight) AS total, sum(a.weight * b.weight) AS product
    FROM wanted
    JOIN cell a ON a.word_id = one
    JOIN cell b ON b.word_id = other AND b.context_id = a.context_id
    GROUP BY ALL
)
SELECT number,
       least(1, if($is_lin, s.total / (a.total + b.total), s.product / (a.length * b.length)))
FROM shared s JOIN size a ON a.word_id = one JOIN size b ON b.word_id = other
