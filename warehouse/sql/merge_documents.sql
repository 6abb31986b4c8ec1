-- A document is already here if one has its id and text, or its text alone where the id is only a
-- path or a digest. One whose id another text has gets a suffix, as in an ingest.
CREATE OR REPLACE TEMP TABLE offered AS
SELECT DISTINCT ON (document_id, digest) *,
       if(EXISTS (FROM ccg_store.document d WHERE d.document_id = o.document_id AND d.digest <> o.digest)
          OR o.digest <> first(o.digest) OVER (PARTITION BY document_id ORDER BY first_sentence),
          document_id || '#' || digest[:8], document_id) AS new_document
FROM (  -- with the columns that an older source lacks
    (FROM ccg_store.document LIMIT 0) UNION ALL BY NAME FROM ccg_source.ccg_store.document
) o ORDER BY first_sentence;

CREATE OR REPLACE TEMP TABLE arriving AS
SELECT *, (SELECT coalesce(max(first_sentence + sentences), 1) FROM ccg_store.document)
          + sum(sentences) OVER (ORDER BY first_sentence, document_id) - sentences AS new_first
FROM offered
WHERE new_document NOT IN (SELECT document_id FROM ccg_store.document)
  AND NOT (document_id IN (source, digest[:16]) AND digest IN (SELECT digest FROM ccg_store.document));

INSERT INTO ccg_store.document
SELECT new_document, title, source, digest, model, new_first, sentences, tokens, date,
       (SELECT revision + 1 FROM ccg_store.state)
FROM arriving ORDER BY new_first;

INSERT INTO ccg_store.copy
SELECT new_document, source, digest FROM offered
WHERE new_document NOT IN (SELECT document_id FROM ccg_store.document UNION SELECT document_id FROM ccg_store.copy);

INSERT INTO ccg_store.judgement
FROM ccg_source.ccg_store.judgement ANTI JOIN ccg_store.judgement USING (relation, subject, object);

UPDATE ccg_store.state SET revision = revision + 1 WHERE EXISTS (FROM arriving);

SELECT count(*), (SELECT count(*) FROM offered) - count(*), count(*) FILTER (new_document <> document_id),
       coalesce(max(first_sentence + sentences), 0)
FROM arriving;
