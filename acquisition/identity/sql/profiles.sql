-- One profile for each key, and whether its core leaves anything to decide.
CREATE OR REPLACE TEMP TABLE short_form AS
SELECT entity_key, core, kind, count(*) AS documents FROM ccg_store.form
WHERE core IN (SELECT core FROM ccg_store.profile) GROUP BY ALL;

CREATE OR REPLACE TEMP TABLE whole_profile AS
WITH spelled AS (
    SELECT * EXCLUDE (sentence_id, mentions), sum(mentions) AS mentions, count(*) AS documents
    FROM ccg_store.profile GROUP BY ALL
), keyed AS (
    SELECT * FROM (SELECT * EXCLUDE (core, mentions, documents) FROM spelled
                   QUALIFY row_number() OVER (PARTITION BY entity_key ORDER BY -documents, name) = 1)
    JOIN (SELECT entity_key, min(core) AS core, sum(mentions)::BIGINT AS mentions,
                 sum(documents)::BIGINT AS documents FROM spelled GROUP BY entity_key)
    USING (entity_key)
), open_core AS (
    SELECT core FROM keyed GROUP BY core HAVING count(*) > 1
    UNION SELECT core FROM short_form
    UNION SELECT core FROM keyed SEMI JOIN short_form USING (entity_key)
)
SELECT *, core IN (FROM open_core) AS is_open FROM keyed;

DELETE FROM ccg_store.link;
INSERT INTO ccg_store.link
SELECT entity_key, usual_id, name, coalesce(title, name), type, link FROM whole_profile WHERE NOT is_open;
