-- Format version 10: when a fact held, where a post was held, what a purchase cost, and
-- how the user judged it.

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

-- A wrong fact stays stored, though hidden, so that the judgement can be taken back at once.
ALTER TABLE ccg_store.fact ADD COLUMN is_right BOOLEAN;

CREATE OR REPLACE VIEW ccg_store.settled_fact AS
SELECT * EXCLUDE (is_right) REPLACE (if(is_right, 1, confidence) AS confidence)
FROM ccg_store.fact WHERE is_right IS NOT false;

CREATE OR REPLACE VIEW facts AS FROM ccg_store.settled_fact;

CREATE OR REPLACE VIEW judgements AS FROM ccg_store.judgement;

CREATE OR REPLACE VIEW evidence AS
SELECT e.fact_id, f.relation, f.subject, f.object, s.document_id, e.sentence_id, s.text AS sentence,
       e.pattern, e.confidence, e.subject_start, e.subject_end, e.object_start, e.object_end,
       s.text[e.subject_start + 1 : e.subject_end] AS subject_text,
       s.text[e.object_start + 1 : e.object_end] AS object_text, s.page,
       e.since, e.until, e.former, e.role_at, e.amount, e.currency
FROM ccg_store.evidence e
JOIN ccg_store.settled_fact f USING (fact_id)
JOIN ccg_store.sentence s USING (sentence_id);
