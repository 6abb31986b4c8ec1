WITH use AS (
    SELECT DISTINCT word, text
    FROM ccg_store.token SEMI JOIN wanted USING (word) JOIN ccg_store.sentence USING (sentence_id)
)
SELECT DISTINCT text FROM use
QUALIFY row_number() OVER (
    PARTITION BY word ORDER BY NOT regexp_matches(text, '[.!?]\W*$'), length(text), text
) <= ?
ORDER BY text
