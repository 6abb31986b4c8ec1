-- Whether every sentence has been read, and the entities have been linked since.
SELECT (SELECT coalesce(sum(sentences), 0) FROM ccg_store.document) = coalesce(sum(sentences), 0)
FROM ccg_store.reading WHERE is_linked
