-- Format version 1. Users query the views; the tables in ccg_store may change between versions.
-- There are no keys or indexes: they would slow bulk loading, and every write is one transaction.

CREATE SCHEMA ccg_store;

-- `revision` counts the commits that changed the documents.
CREATE TABLE ccg_store.state (version INTEGER NOT NULL, revision BIGINT NOT NULL);
INSERT INTO ccg_store.state VALUES (0, 0);

-- One row for the thesaurus and one for each relation, with the revision it was built from.
CREATE TABLE ccg_store.build (kind VARCHAR, name VARCHAR, revision BIGINT, options VARCHAR);

-- A document's sentences have consecutive ids.
CREATE TABLE ccg_store.document (
    document_id VARCHAR NOT NULL, title VARCHAR, source VARCHAR, digest VARCHAR, model VARCHAR,
    first_sentence BIGINT, sentences BIGINT, tokens BIGINT
);
CREATE TABLE ccg_store.sentence (
    sentence_id BIGINT, document_id VARCHAR, position INTEGER, char_start BIGINT, text VARCHAR,
    spanning BOOLEAN, score FLOAT
);
CREATE TABLE ccg_store.token (
    sentence_id BIGINT, position INTEGER, word VARCHAR, lemma VARCHAR, tag VARCHAR,
    category VARCHAR, char_start INTEGER
);
CREATE TABLE ccg_store.relation (
    sentence_id BIGINT, relation VARCHAR, head VARCHAR, dependent VARCHAR, weight FLOAT,
    subtype VARCHAR, initial VARCHAR, head_position INTEGER, dependent_position INTEGER,
    head_tag VARCHAR, dependent_tag VARCHAR
);

CREATE TABLE ccg_store.word (word_id INTEGER, word VARCHAR, pos VARCHAR, frequency BIGINT);
CREATE TABLE ccg_store.context (context_id INTEGER, relation VARCHAR, collocate VARCHAR);
CREATE TABLE ccg_store.cooccurrence (
    word_id INTEGER, context_id INTEGER, count FLOAT, weight FLOAT, example BIGINT
);
CREATE TABLE ccg_store.neighbour (word_id INTEGER, neighbour_id INTEGER, score FLOAT, rank INTEGER);

CREATE TABLE ccg_store.fact (
    fact_id BIGINT, relation VARCHAR, subject VARCHAR, object VARCHAR, confidence DOUBLE,
    disputed BOOLEAN
);
CREATE TABLE ccg_store.evidence (
    fact_id BIGINT, sentence_id BIGINT, pattern VARCHAR, confidence DOUBLE,
    subject_start INTEGER, subject_end INTEGER, object_start INTEGER, object_end INTEGER
);
CREATE TABLE ccg_store.pattern (
    relation VARCHAR, pattern VARCHAR, support INTEGER, "precision" DOUBLE, matches BIGINT,
    round INTEGER
);

-- Facts that the user has marked right or wrong. They are seeds for later runs.
CREATE TABLE ccg_store.judgement (relation VARCHAR, subject VARCHAR, object VARCHAR, is_right BOOLEAN);

CREATE VIEW documents AS
SELECT document_id, title, source, sentences, tokens, model FROM ccg_store.document;

CREATE VIEW sentences AS SELECT * FROM ccg_store.sentence;

CREATE VIEW tokens AS SELECT *, char_start + length(word)::INTEGER AS char_end FROM ccg_store.token;

CREATE VIEW relations AS SELECT * FROM ccg_store.relation;

CREATE VIEW thesaurus AS
SELECT w.word, w.pos, other.word AS neighbour, n.score, n.rank
FROM ccg_store.neighbour n
JOIN ccg_store.word w ON w.word_id = n.word_id
JOIN ccg_store.word other ON other.word_id = n.neighbour_id;

CREATE VIEW contexts AS
SELECT w.word, w.pos, c.relation, c.collocate, o.count, o.weight, o.example AS sentence_id
FROM ccg_store.cooccurrence o
JOIN ccg_store.word w USING (word_id)
JOIN ccg_store.context c USING (context_id);

CREATE VIEW facts AS SELECT * FROM ccg_store.fact;

CREATE VIEW evidence AS
SELECT e.fact_id, f.relation, f.subject, f.object, s.document_id, e.sentence_id, s.text AS sentence,
       e.pattern, e.confidence, e.subject_start, e.subject_end, e.object_start, e.object_end
FROM ccg_store.evidence e
JOIN ccg_store.fact f USING (fact_id)
JOIN ccg_store.sentence s USING (sentence_id);

CREATE VIEW patterns AS SELECT * FROM ccg_store.pattern;
