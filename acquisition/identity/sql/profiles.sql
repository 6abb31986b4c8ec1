-- One profile for each key, and whether its core leaves anything to decide.
CREATE OR REPLACE TEMP TABLE keyed AS
WITH spelled AS (
    SELECT * EXCLUDE (sentence_id, said, mentions), sum(mentions) AS mentions, count(*) AS documents
    FROM ccg_store.profile GROUP BY ALL
)
SELECT * FROM (SELECT * EXCLUDE (core, mentions, documents) FROM spelled
               QUALIFY row_number() OVER (PARTITION BY entity_key ORDER BY -documents, name) = 1)
JOIN (SELECT entity_key, min(core) AS core, sum(mentions)::BIGINT AS mentions,
             sum(documents)::BIGINT AS documents FROM spelled GROUP BY entity_key)
USING (entity_key);

-- The forms that `candidates.usable` keeps.
CREATE OR REPLACE TEMP TABLE short_form AS
WITH sized AS (
    SELECT core, sum(documents) AS size FROM keyed GROUP BY core
), counted AS (
    SELECT entity_key, f.core, kind, count(*) AS documents, any_value(k.core) AS bearer,
           any_value(whole.size) AS whole_size, any_value(short.size) AS short_size
    FROM ccg_store.form f JOIN keyed k USING (entity_key)
    JOIN sized whole ON whole.core = k.core LEFT JOIN sized short ON short.core = f.core
    WHERE kind = 'sound' OR short.size IS NOT NULL GROUP BY entity_key, f.core, kind
), plausible AS (
    FROM counted WHERE kind <> 'part' OR short_size <= 10 * whole_size
), rivals AS (
    SELECT core, kind, count(DISTINCT bearer) AS bearers FROM plausible GROUP BY ALL
)
SELECT entity_key, core, kind, documents FROM plausible JOIN rivals USING (core, kind)
WHERE CASE kind WHEN 'sound' THEN bearers BETWEEN 2 AND 4 WHEN 'part' THEN bearers <= 4 ELSE true END;

CREATE OR REPLACE TEMP TABLE open_profile AS
WITH open_core AS (
    SELECT core FROM keyed GROUP BY core HAVING count(*) > 1
    UNION SELECT core FROM short_form
    UNION SELECT core FROM keyed SEMI JOIN short_form USING (entity_key)
), opened AS (
    FROM keyed SEMI JOIN open_core USING (core)
), words AS (
    SELECT entity_key, word, count(*) AS uses
    FROM (SELECT entity_key, unnest(string_split(said, ' ')) AS word
          FROM ccg_store.profile SEMI JOIN opened USING (entity_key))
    WHERE word <> '' GROUP BY entity_key, word
    QUALIFY row_number() OVER (PARTITION BY entity_key ORDER BY -uses, word) <= 8
)
SELECT opened.*, coalesce(said, '') AS said FROM opened LEFT JOIN (
    SELECT entity_key, string_agg(word, ' ' ORDER BY word) AS said FROM words GROUP BY entity_key
) USING (entity_key);

DELETE FROM ccg_store.link;
INSERT INTO ccg_store.link
SELECT entity_key, usual_id, name, coalesce(title, name), type, link
FROM keyed ANTI JOIN open_profile USING (entity_key);
DROP TABLE keyed;
