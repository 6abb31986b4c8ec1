DELETE FROM ccg_store.fact WHERE is_right AND fact_id NOT IN (SELECT fact_id FROM ccg_store.evidence);
UPDATE ccg_store.fact SET is_right = NULL WHERE is_right IS NOT NULL
