-- A document in `outdated` whose text a copy also has becomes that copy, so the text stays.
DELETE FROM ccg_store.copy WHERE document_id IN (SELECT document_id FROM outdated);

CREATE OR REPLACE TEMP TABLE heir AS
WITH leaving AS (
    SELECT DISTINCT ON (digest) document_id, digest
    FROM ccg_store.document SEMI JOIN outdated USING (document_id) ORDER BY digest, document_id
)
SELECT DISTINCT ON (digest) leaving.document_id AS old_id, c.document_id AS new_id, c.source
FROM leaving JOIN ccg_store.copy c USING (digest)
WHERE c.document_id NOT IN (SELECT document_id FROM ccg_store.document)
ORDER BY digest, new_id;

UPDATE ccg_store.sentence SET document_id = new_id FROM heir WHERE document_id = old_id;
UPDATE ccg_store.document SET document_id = new_id, source = heir.source
FROM heir WHERE document_id = old_id;
DELETE FROM ccg_store.copy WHERE document_id IN (SELECT new_id FROM heir);
