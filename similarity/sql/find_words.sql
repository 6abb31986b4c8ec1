-- The entry for each of `wanted (number, word, pos)`: as typed if there is one, else in any case,
-- and with no part of speech given, the commonest.
SELECT number, word_id, w.word, w.pos
FROM wanted JOIN ccg_store.word w ON lower(w.word) = lower(wanted.word)
WHERE wanted.pos IS NULL OR wanted.pos = w.pos
QUALIFY row_number() OVER (
    PARTITION BY number ORDER BY w.word = wanted.word DESC, frequency DESC, word_id
) = 1
