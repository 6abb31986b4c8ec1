DELETE FROM ccg_store.word;
DELETE FROM ccg_store.context;
DELETE FROM ccg_store.cooccurrence;
DELETE FROM ccg_store.neighbour;

INSERT INTO ccg_store.word
SELECT row_number() OVER (ORDER BY pos, word) - 1 AS word_id, word, pos, round(sum(count))
FROM counted WHERE relation IS NOT NULL GROUP BY word, pos ORDER BY word_id;

INSERT INTO ccg_store.context
SELECT row_number() OVER (ORDER BY collocate, relation) - 1 AS context_id, relation, collocate
FROM counted GROUP BY relation, collocate ORDER BY context_id;

DROP TABLE pair;
DROP TABLE whole_term;
