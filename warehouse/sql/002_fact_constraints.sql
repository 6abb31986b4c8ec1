-- Format version 2: what the last retraining found when it parsed facts with and without patterns.

CREATE TABLE ccg_store.fact_constraint (
    round INTEGER, model VARCHAR, relation VARCHAR, subject VARCHAR, object VARCHAR,
    sentence_id BIGINT, pattern VARCHAR, dependencies VARCHAR, changed BOOLEAN,
    probability_lost DOUBLE, selected BOOLEAN
);

-- A user may already have a table or view of this name, and keeps it.
CREATE VIEW IF NOT EXISTS fact_constraints AS
SELECT c.*, s.document_id, s.text AS sentence
FROM ccg_store.fact_constraint c
JOIN ccg_store.sentence s USING (sentence_id);
