WITH common AS (
    FROM ccg_store.word WHERE NOT contains(word, ' ') ORDER BY frequency DESC, word_id LIMIT ?
)
SELECT w.pos || ' ' || w.word, other.word, round(1000 * score)::INTEGER
FROM ccg_store.neighbour n
JOIN common w ON w.word_id = n.word_id
JOIN common other ON other.word_id = n.neighbour_id
ORDER BY w.word_id, rank
