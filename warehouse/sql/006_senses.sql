-- Format version 6: dense vectors, likely antonyms and senses for the thesaurus.

-- `size` is the length, or for Lin's measure the sum, of the weights that the word shares with any
-- other. `prior` scales its score in other words' lists.
CREATE TABLE ccg_store.vector (word_id INTEGER, size FLOAT, prior FLOAT, vector TINYINT[]);
CREATE TABLE ccg_store.opposite (word_id INTEGER, neighbour_id INTEGER);
-- How often the text says that a word is a kind of something, as in "fish such as bass".
CREATE TABLE ccg_store.kind (word_id INTEGER, kind VARCHAR, count INTEGER);
CREATE TABLE ccg_store.sense (
    word_id INTEGER, sense INTEGER, label VARCHAR, neighbours VARCHAR[], contexts VARCHAR[],
    example BIGINT, share FLOAT
);

CREATE OR REPLACE VIEW thesaurus AS
SELECT w.word, w.pos, other.word AS neighbour, n.score, n.rank, o.word_id IS NOT NULL AS antonym
FROM ccg_store.neighbour n
JOIN ccg_store.word w ON w.word_id = n.word_id
JOIN ccg_store.word other ON other.word_id = n.neighbour_id
LEFT JOIN ccg_store.opposite o ON o.word_id = n.word_id AND o.neighbour_id = n.neighbour_id;

-- A user may already have a table or view of this name, and keeps it.
CREATE VIEW IF NOT EXISTS senses AS
SELECT word, pos, sense, label, neighbours, contexts, s.text AS example, share, s.sentence_id
FROM ccg_store.sense
JOIN ccg_store.word USING (word_id)
LEFT JOIN ccg_store.sentence s ON s.sentence_id = example;
