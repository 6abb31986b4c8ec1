-- A name is another entity's if just one bears it, or else just one that a document is about.
-- An entity that is itself a document's title is nobody else's.
DELETE FROM ccg_store.link;

INSERT INTO ccg_store.link
WITH RECURSIVE bearers AS (
    SELECT name_key, list(DISTINCT entity_key) FILTER (WHERE is_titled) AS titled,
           list(DISTINCT entity_key) AS everyone
    FROM ccg_store.alias
    WHERE name_key NOT IN (SELECT entity_key FROM ccg_store.alias WHERE is_titled)
    GROUP BY name_key
), step AS (
    SELECT name_key AS entity_key, coalesce(titled, everyone)[1] AS entity_id
    FROM bearers WHERE len(coalesce(titled, everyone)) = 1
), path AS (
    SELECT entity_key, entity_id, 1 AS steps FROM step
    UNION ALL
    SELECT path.entity_key, step.entity_id, steps + 1
    FROM path JOIN step ON step.entity_key = path.entity_id WHERE steps < 8
)
SELECT entity_key, arg_max(entity_id, steps) FROM path GROUP BY entity_key;
