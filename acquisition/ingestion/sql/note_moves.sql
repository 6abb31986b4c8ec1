-- Of the documents in `unmet`, those that were `met` in another source get that. The rest are gone.
CREATE OR REPLACE TEMP TABLE moved AS
SELECT document_id, min(source) AS source FROM met SEMI JOIN unmet USING (document_id) GROUP BY ALL;

UPDATE ccg_store.document d SET source = moved.source FROM moved WHERE d.document_id = moved.document_id;
UPDATE ccg_store.copy c SET source = moved.source FROM moved WHERE c.document_id = moved.document_id;

SELECT document_id FROM unmet ANTI JOIN moved USING (document_id);
