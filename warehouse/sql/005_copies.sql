-- Format version 5: each document is stored once.

-- Files and records that were not stored because a document has the very same text.
CREATE TABLE ccg_store.copy (document_id VARCHAR, source VARCHAR, digest VARCHAR);

-- Ingests that ran at once could each store a document. The first of its newest version stays.
CREATE TEMP TABLE doubled AS
SELECT rowid AS row_id, first_sentence, sentences
FROM (SELECT rowid, *, arg_max(digest, rowid) OVER (PARTITION BY document_id) AS newest FROM ccg_store.document)
QUALIFY row_number() OVER (PARTITION BY document_id ORDER BY digest <> newest, rowid) > 1;
CREATE TEMP TABLE doubled_sentence AS
SELECT unnest(range(first_sentence, first_sentence + sentences)) AS sentence_id FROM doubled;
CREATE TEMP TABLE doubled_fact AS
SELECT fact_id FROM ccg_store.evidence GROUP BY fact_id
HAVING bool_and(sentence_id IN (FROM doubled_sentence));

DELETE FROM ccg_store.triple WHERE sentence_id IN (FROM doubled_sentence);
DELETE FROM ccg_store.relation WHERE sentence_id IN (FROM doubled_sentence);
DELETE FROM ccg_store.token WHERE sentence_id IN (FROM doubled_sentence);
DELETE FROM ccg_store.name WHERE sentence_id IN (FROM doubled_sentence);
DELETE FROM ccg_store.node WHERE sentence_id IN (FROM doubled_sentence);
DELETE FROM ccg_store.edge WHERE sentence_id IN (FROM doubled_sentence);
DELETE FROM ccg_store.mark WHERE sentence_id IN (FROM doubled_sentence);
DELETE FROM ccg_store.conjunct WHERE sentence_id IN (FROM doubled_sentence);
DELETE FROM ccg_store.mention WHERE sentence_id IN (FROM doubled_sentence);
DELETE FROM ccg_store.alias WHERE sentence_id IN (FROM doubled_sentence);
DELETE FROM ccg_store.match WHERE sentence_id IN (FROM doubled_sentence);
DELETE FROM ccg_store.evidence WHERE sentence_id IN (FROM doubled_sentence);
DELETE FROM ccg_store.fact_constraint WHERE sentence_id IN (FROM doubled_sentence);
DELETE FROM ccg_store.sentence WHERE sentence_id IN (FROM doubled_sentence);
DELETE FROM ccg_store.progress WHERE first_sentence IN (FROM doubled_sentence);
DELETE FROM ccg_store.unnamed_document WHERE first_sentence IN (FROM doubled_sentence);
DELETE FROM ccg_store.fact WHERE fact_id IN (FROM doubled_fact);
DELETE FROM ccg_store.document WHERE rowid IN (SELECT row_id FROM doubled);
UPDATE ccg_store.state SET revision = revision + 1 WHERE EXISTS (FROM doubled);

DROP TABLE doubled;
DROP TABLE doubled_sentence;
DROP TABLE doubled_fact;
