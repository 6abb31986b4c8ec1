SELECT (SELECT coalesce(sum(sentences), 0) FROM ccg_store.document)
     - (SELECT coalesce(sum(sentences), 0) FROM ccg_store.progress WHERE name = ?)
