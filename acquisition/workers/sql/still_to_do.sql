-- The rows of `part` whose document has the same parse as when they were fetched, and still lacks
-- their stage.
SELECT stage, first, size
FROM part
SEMI JOIN ccg_store.document d ON d.first_sentence = part.document AND d.revision = part.revision
ANTI JOIN ccg_store.progress p ON p.first_sentence = part.first AND p.name = part.stage
