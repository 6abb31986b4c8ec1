-- Those of the names $1 that no entity goes by, each with the one entity that it is a name of.
WITH unused AS MATERIALIZED (
    SELECT judged FROM unnest($1::VARCHAR[]) AS given(judged)
    WHERE lower(judged) NOT IN (SELECT lower(label) FROM ccg_store.link WHERE label IS NOT NULL)
)
SELECT judged, min(label)
FROM unused
JOIN ccg_store.mention ON lower(value) = lower(judged) AND form = 'name'
JOIN ccg_store.link USING (entity_key)
GROUP BY judged HAVING count(DISTINCT label) = 1
