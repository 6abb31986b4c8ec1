-- `trial` names a sentence by its document and position, since later rounds parse a working copy.
INSERT INTO ccg_store.fact_constraint BY NAME
SELECT t.* EXCLUDE (document_id, position), s.sentence_id
FROM trial t JOIN ccg_store.sentence s USING (document_id, position)
ORDER BY s.sentence_id, t.relation
