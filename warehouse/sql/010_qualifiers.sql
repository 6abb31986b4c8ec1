-- Format version 10: when a fact held, where a post was held, and what a purchase cost.

ALTER TABLE ccg_store.match ADD COLUMN since VARCHAR;
ALTER TABLE ccg_store.match ADD COLUMN until VARCHAR;
ALTER TABLE ccg_store.match ADD COLUMN former BOOLEAN;
ALTER TABLE ccg_store.match ADD COLUMN role_at VARCHAR;
ALTER TABLE ccg_store.match ADD COLUMN amount DOUBLE;
ALTER TABLE ccg_store.match ADD COLUMN currency VARCHAR;
ALTER TABLE ccg_store.evidence ADD COLUMN since VARCHAR;
ALTER TABLE ccg_store.evidence ADD COLUMN until VARCHAR;
ALTER TABLE ccg_store.evidence ADD COLUMN former BOOLEAN;
ALTER TABLE ccg_store.evidence ADD COLUMN role_at VARCHAR;
ALTER TABLE ccg_store.evidence ADD COLUMN amount DOUBLE;
ALTER TABLE ccg_store.evidence ADD COLUMN currency VARCHAR;
ALTER TABLE ccg_store.fact ADD COLUMN since VARCHAR;
ALTER TABLE ccg_store.fact ADD COLUMN until VARCHAR;
ALTER TABLE ccg_store.fact ADD COLUMN former BOOLEAN;
ALTER TABLE ccg_store.fact ADD COLUMN role_at VARCHAR;
ALTER TABLE ccg_store.fact ADD COLUMN amount DOUBLE;
ALTER TABLE ccg_store.fact ADD COLUMN currency VARCHAR;
ALTER TABLE ccg_store.match ADD COLUMN role_at_key BIGINT;

CREATE OR REPLACE VIEW facts AS SELECT * FROM ccg_store.fact;

CREATE OR REPLACE VIEW evidence AS
SELECT e.fact_id, f.relation, f.subject, f.object, s.document_id, e.sentence_id, s.text AS sentence,
       e.pattern, e.confidence, e.subject_start, e.subject_end, e.object_start, e.object_end,
       s.text[e.subject_start + 1 : e.subject_end] AS subject_text,
       s.text[e.object_start + 1 : e.object_end] AS object_text, s.page,
       e.since, e.until, e.former, e.role_at, e.amount, e.currency
FROM ccg_store.evidence e
JOIN ccg_store.fact f USING (fact_id)
JOIN ccg_store.sentence s USING (sentence_id);
