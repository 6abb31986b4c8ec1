-- Format version 7: which documents were parsed otherwise than by the plain best parse.

CREATE TABLE ccg_store.method AS
SELECT first_sentence, 'weighted' AS method FROM ccg_store.document
WHERE document_id IN (
    SELECT document_id FROM ccg_store.sentence
    WHERE sentence_id IN (SELECT sentence_id FROM ccg_store.relation WHERE weight < 1)
);
