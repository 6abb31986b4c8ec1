-- The weights of the commoner words in the strongest contexts of the words in `wanted (word_id)`.
WITH chosen AS (
    SELECT DISTINCT context_id FROM (
        SELECT context_id FROM ccg_store.cooccurrence SEMI JOIN wanted USING (word_id) WHERE weight > 0
        QUALIFY row_number() OVER (PARTITION BY word_id ORDER BY weight * ln(count + 1) DESC, context_id) <= $most
    )
)
SELECT word_id, context_id, weight, count FROM ccg_store.cooccurrence
SEMI JOIN chosen USING (context_id) SEMI JOIN eligible USING (word_id)
WHERE weight > 0 AND word_id BETWEEN $first AND $last
