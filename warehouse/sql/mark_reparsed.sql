-- A long document that is only partly done has no model, so that any later run takes it up.
UPDATE ccg_store.sentence s SET spanning = renewed.spanning, score = renewed.score
FROM renewed WHERE s.sentence_id = renewed.sentence_id;

CREATE OR REPLACE TEMP TABLE touched AS
SELECT first_sentence, first_sentence + sentences - 1 IN (SELECT sentence_id FROM renewed) AS is_whole
FROM ccg_store.document
WHERE document_id IN (SELECT document_id FROM ccg_store.sentence SEMI JOIN renewed USING (sentence_id));

UPDATE ccg_store.document d
SET model = if(is_whole, (SELECT model FROM recipe), NULL), revision = (SELECT revision + 1 FROM ccg_store.state)
FROM touched WHERE d.first_sentence = touched.first_sentence AND d.sentences > 0;
DELETE FROM ccg_store.method WHERE first_sentence IN (SELECT first_sentence FROM touched);
INSERT INTO ccg_store.method SELECT first_sentence, method FROM touched, recipe WHERE method <> '';
DELETE FROM ccg_store.unnamed_document WHERE first_sentence IN (SELECT first_sentence FROM touched WHERE is_whole);
DELETE FROM ccg_store.progress WHERE first_sentence IN (SELECT sentence_id FROM renewed);
UPDATE ccg_store.state SET revision = revision + 1;
