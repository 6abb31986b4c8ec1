-- Format version 8: when a document was written, and the page that a sentence starts on.

ALTER TABLE ccg_store.document ADD COLUMN date VARCHAR;
-- That of the commit which last gave it a parse. Work begun on an earlier one is not stored.
ALTER TABLE ccg_store.document ADD COLUMN revision BIGINT DEFAULT 0;
ALTER TABLE ccg_store.sentence ADD COLUMN page INTEGER;

CREATE OR REPLACE VIEW documents AS
SELECT document_id, title, source, sentences, tokens, model, date FROM ccg_store.document;

CREATE OR REPLACE VIEW sentences AS SELECT * FROM ccg_store.sentence;

CREATE OR REPLACE VIEW evidence AS
SELECT e.fact_id, f.relation, f.subject, f.object, s.document_id, e.sentence_id, s.text AS sentence,
       e.pattern, e.confidence, e.subject_start, e.subject_end, e.object_start, e.object_end,
       s.text[e.subject_start + 1 : e.subject_end] AS subject_text,
       s.text[e.object_start + 1 : e.object_end] AS object_text, s.page
FROM ccg_store.evidence e
JOIN ccg_store.fact f USING (fact_id)
JOIN ccg_store.sentence s USING (sentence_id);
