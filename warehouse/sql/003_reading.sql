-- Format version 3: the tagger's names, the reading of the text, and what classifiers found in it.

CREATE TABLE ccg_store.name (
    sentence_id BIGINT, start_position INTEGER, end_position INTEGER, type VARCHAR
);
-- Documents stored before this version. They get their names when they are read.
CREATE TABLE ccg_store.unnamed_document AS
SELECT first_sentence FROM ccg_store.document WHERE sentences > 0;

-- The documents, or parts of long ones, that each pass has done: reading, or a classifier's.
CREATE TABLE ccg_store.progress (name VARCHAR, first_sentence BIGINT, sentences BIGINT);
-- The last revision at which everything was read and the entities were linked.
CREATE TABLE ccg_store.linked AS SELECT -1::BIGINT AS revision;

-- The normalised graph. A node is the position of its first token.
CREATE TABLE ccg_store.node (
    sentence_id BIGINT, position INTEGER, end_position INTEGER, form VARCHAR, label VARCHAR
);
CREATE TABLE ccg_store.edge (
    sentence_id BIGINT, head INTEGER, label VARCHAR, dependent INTEGER, weight FLOAT,
    is_shortcut BOOLEAN
);
CREATE TABLE ccg_store.mark (
    sentence_id BIGINT, position INTEGER, negated BOOLEAN, modality VARCHAR
);
CREATE TABLE ccg_store.conjunct (
    sentence_id BIGINT, position INTEGER, first_position INTEGER, rank INTEGER, is_last BOOLEAN,
    is_paired BOOLEAN
);

-- `position` is its node. `entity_key` and `name` are those that its own document gives the entity.
CREATE TABLE ccg_store.mention (
    sentence_id BIGINT, position INTEGER, start_position INTEGER, end_position INTEGER,
    char_start BIGINT, char_end BIGINT, text VARCHAR, form VARCHAR, value VARCHAR, type VARCHAR,
    entity_key BIGINT, name VARCHAR, sex VARCHAR, is_topic BOOLEAN, nouns VARCHAR, confidence FLOAT
);
-- Other names of entities, and the keys that turn out through them to be another entity's.
CREATE TABLE ccg_store.alias (
    sentence_id BIGINT, name_key BIGINT, entity_key BIGINT, is_titled BOOLEAN
);
CREATE TABLE ccg_store.link (entity_key BIGINT, entity_id BIGINT);

-- What each sentence says, before it is added up into facts. `pass` is a name in `progress`.
CREATE TABLE ccg_store.match (
    pass VARCHAR, relation VARCHAR, subject_words VARCHAR, subject VARCHAR, object VARCHAR,
    confidence FLOAT, pattern VARCHAR, document BIGINT, sentence_id BIGINT, subject_start INTEGER,
    subject_end INTEGER, object_start INTEGER, object_end INTEGER, is_topic BOOLEAN
);

CREATE VIEW ccg_store.linked_mention AS
SELECT m.*, coalesce(entity_id, entity_key) AS entity_id, document_id
FROM ccg_store.mention m
JOIN ccg_store.sentence USING (sentence_id)
LEFT JOIN ccg_store.link USING (entity_key);

-- The name is the fullest that its own article gives it, or else the usual spelling of its own.
CREATE VIEW ccg_store.entity AS
WITH spelled AS (
    SELECT *, count(*) OVER (PARTITION BY entity_id, name) AS uses
    FROM ccg_store.linked_mention JOIN ccg_store.document USING (document_id)
    WHERE entity_id IS NOT NULL
)
SELECT entity_id,
       first(name ORDER BY entity_key <> entity_id, NOT is_topic, -uses, name) AS name,
       any_value(type) AS type,
       min(title) FILTER (WHERE is_topic) AS title,
       list_sort(coalesce(list(DISTINCT value) FILTER (WHERE form = 'name'), [])) AS aliases,
       count(*) AS mentions,
       count(DISTINCT document_id) AS documents
FROM spelled
GROUP BY entity_id;

CREATE OR REPLACE VIEW evidence AS
SELECT e.fact_id, f.relation, f.subject, f.object, s.document_id, e.sentence_id, s.text AS sentence,
       e.pattern, e.confidence, e.subject_start, e.subject_end, e.object_start, e.object_end,
       s.text[e.subject_start + 1 : e.subject_end] AS subject_text,
       s.text[e.object_start + 1 : e.object_end] AS object_text
FROM ccg_store.evidence e
JOIN ccg_store.fact f USING (fact_id)
JOIN ccg_store.sentence s USING (sentence_id);

-- A user may already have tables or views of these names, and keeps them.
CREATE VIEW IF NOT EXISTS names AS
SELECT n.sentence_id, start_position, end_position, n.type,
       substring(s.text, a.char_start + 1, z.char_start + length(z.word) - a.char_start) AS text
FROM ccg_store.name n
JOIN ccg_store.sentence s USING (sentence_id)
JOIN ccg_store.token a ON a.sentence_id = n.sentence_id AND a.position = start_position
JOIN ccg_store.token z ON z.sentence_id = n.sentence_id AND z.position = end_position - 1;

CREATE VIEW IF NOT EXISTS mentions AS
SELECT document_id, sentence_id, start_position, end_position, char_start, char_end, text, form,
       type, entity_id, confidence
FROM ccg_store.linked_mention;

CREATE VIEW IF NOT EXISTS entities AS SELECT * FROM ccg_store.entity;
