INSERT INTO ccg_store.word SELECT word_id, word, pos, frequency FROM entry ORDER BY word_id;

INSERT INTO ccg_store.kind
SELECT word_id, kind, sum(worth) FROM instance JOIN entry USING (word)
WHERE pos = 'noun' AND kind <> word GROUP BY ALL ORDER BY ALL;

CREATE OR REPLACE TEMP TABLE counted AS
SELECT word_id, side, spelling, round(sum(weight::DOUBLE), 3)::FLOAT AS count, min(example) AS example
FROM with_hole JOIN entry USING (lexeme) JOIN spelling USING (collocate) GROUP BY ALL;

DROP VIEW with_hole;
DROP TABLE pair;

CREATE OR REPLACE TEMP TABLE numbered AS
SELECT (row_number() OVER (ORDER BY spelling, relation) - 1)::INTEGER AS context_id, side, spelling, relation
FROM (SELECT DISTINCT side, spelling FROM counted) JOIN side ON side.id = side;

INSERT INTO ccg_store.context
SELECT context_id, relation, word
FROM numbered JOIN (SELECT DISTINCT spelling, word FROM spelling) USING (spelling) ORDER BY context_id;
