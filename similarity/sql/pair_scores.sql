-- For each pair in `wanted (number, one, other)`, by word id: what the two share, and their sizes.
WITH cell AS (
    SELECT word_id, context_id, weight::DOUBLE AS weight FROM ccg_store.cooccurrence
    WHERE weight > 0 AND word_id IN (SELECT one FROM wanted UNION SELECT other FROM wanted)
), size AS (
    SELECT word_id, if($is_lin, sum(weight), sqrt(sum(weight * weight))) AS size FROM cell GROUP BY ALL
), shared AS (
    SELECT number, one, other, sum(if($is_lin, a.weight + b.weight, a.weight * b.weight)) AS shared
    FROM wanted
    JOIN cell a ON a.word_id = one
    JOIN cell b ON b.word_id = other AND b.context_id = a.context_id
    GROUP BY ALL
)
SELECT number, shared, a.size, b.size
FROM shared JOIN size a ON a.word_id = one JOIN size b ON b.word_id = other
