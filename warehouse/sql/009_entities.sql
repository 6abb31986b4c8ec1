-- Format version 9: entities that the whole corpus decides on, and the user's vocabulary.
-- What was read before stays as it is, until a command reads it again.

-- What each document knows of the things that it names, and their other names.
CREATE TABLE ccg_store.profile (
    sentence_id BIGINT, entity_key BIGINT, usual_id BIGINT, core VARCHAR, name VARCHAR, type VARCHAR,
    title VARCHAR, qualifier VARCHAR, scope VARCHAR, born INTEGER, died INTEGER, active INTEGER,
    within VARCHAR, link VARCHAR, is_fixed BOOLEAN, is_typed BOOLEAN, is_full BOOLEAN, sex VARCHAR,
    said VARCHAR, mentions INTEGER
);
CREATE TABLE ccg_store.form (sentence_id BIGINT, entity_key BIGINT, core VARCHAR, kind VARCHAR);
DROP TABLE ccg_store.alias;

ALTER TABLE ccg_store.link ADD COLUMN name VARCHAR;
ALTER TABLE ccg_store.link ADD COLUMN label VARCHAR;
ALTER TABLE ccg_store.link ADD COLUMN type VARCHAR;
ALTER TABLE ccg_store.link ADD COLUMN link VARCHAR;
ALTER TABLE ccg_store.match ADD COLUMN subject_key BIGINT;
ALTER TABLE ccg_store.match ADD COLUMN object_key BIGINT;
ALTER TABLE ccg_store.triple ADD COLUMN agent_key BIGINT;
ALTER TABLE ccg_store.fact ADD COLUMN subject_entity BIGINT;
ALTER TABLE ccg_store.fact ADD COLUMN object_entity BIGINT;

-- A listing is an entry's name or one of its aliases. A text must have its first and last word.
CREATE TABLE ccg_store.vocabulary (name VARCHAR, type VARCHAR, aliases VARCHAR, id VARCHAR);
CREATE TABLE ccg_store.listing (
    spelling VARCHAR, name VARCHAR, type VARCHAR, id VARCHAR, first_word VARCHAR, last_word VARCHAR
);

CREATE OR REPLACE VIEW facts AS SELECT * FROM ccg_store.fact;

CREATE OR REPLACE VIEW ccg_store.linked_mention AS
SELECT m.* REPLACE (coalesce(l.type, m.type) AS type, coalesce(l.name, m.name) AS name),
       coalesce(entity_id, entity_key) AS entity_id, document_id, link
FROM ccg_store.mention m
JOIN ccg_store.sentence USING (sentence_id)
LEFT JOIN ccg_store.link l USING (entity_key);

-- Only entities that were read before this version have several names to choose from.
CREATE OR REPLACE VIEW ccg_store.entity AS
WITH spelled AS (
    SELECT entity_id, name, any_value(type) AS type, count(*) AS uses,
           min(2 * (entity_key <> entity_id)::INTEGER + (NOT is_topic)::INTEGER) AS remoteness
    FROM ccg_store.linked_mention WHERE entity_id IS NOT NULL GROUP BY entity_id, name
), named AS (
    SELECT entity_id, first(name ORDER BY remoteness, -uses, name) AS name, any_value(type) AS type
    FROM spelled GROUP BY entity_id
), counted AS (
    SELECT entity_id, min(title) FILTER (WHERE is_topic) AS title,
           list_sort(coalesce(list(DISTINCT value) FILTER (WHERE form = 'name'), [])) AS aliases,
           count(*) AS mentions, count(DISTINCT document_id) AS documents, min(link) AS link
    FROM ccg_store.linked_mention JOIN ccg_store.document USING (document_id)
    WHERE entity_id IS NOT NULL GROUP BY entity_id
)
FROM named JOIN counted USING (entity_id);

CREATE OR REPLACE VIEW ccg_store.linked_triple AS
SELECT document_id, sentence_id, t.position, subject, predicate, object, qualifiers, negated,
       modality, speaker, confidence, coalesce(c.name, agent) AS agent,
       coalesce(if(passive, a.name, b.name), patient) AS patient, passive, subject_lemma,
       predicate_lemma, object_lemma, coalesce(a.entity_id, subject_key) AS subject_entity,
       coalesce(b.entity_id, object_key) AS object_entity, s.text AS sentence
FROM ccg_store.triple t
JOIN ccg_store.sentence s USING (sentence_id)
LEFT JOIN ccg_store.link a ON a.entity_key = subject_key
LEFT JOIN ccg_store.link b ON b.entity_key = object_key
LEFT JOIN ccg_store.link c ON c.entity_key = agent_key;
