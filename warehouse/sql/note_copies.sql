DELETE FROM ccg_store.copy WHERE document_id IN (SELECT document_id FROM arriving);
INSERT INTO ccg_store.copy SELECT DISTINCT ON (document_id) * FROM arriving;
