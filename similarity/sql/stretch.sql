CREATE OR REPLACE TEMP TABLE stretch AS
SELECT * REPLACE (coalesce(subtype, '') AS subtype)
FROM ccg_store.relation WHERE sentence_id BETWEEN $first AND $last AND relation NOT IN ('aux', 'det', 'passive')
