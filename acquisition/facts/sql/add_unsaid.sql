-- The facts of `unsaid`, which only the user states.
INSERT INTO ccg_store.fact BY NAME
WITH named AS (
    SELECT label, min(entity_id) AS entity_id FROM ccg_store.link
    WHERE label IN (SELECT unnest([subject, object]) FROM unsaid)
    GROUP BY label HAVING count(DISTINCT entity_id) = 1
)
SELECT (SELECT coalesce(max(fact_id), 0) FROM ccg_store.fact)
           + row_number() OVER (ORDER BY relation, subject, object) AS fact_id,
       unsaid.*, 1.0 AS confidence, false AS disputed,
       a.entity_id AS subject_entity, b.entity_id AS object_entity
FROM unsaid LEFT JOIN named a ON a.label = subject LEFT JOIN named b ON b.label = object
