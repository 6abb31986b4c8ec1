-- The documents that have the first and last word of a changed listing in one sentence.
-- `spelled` gives the words of each token that is not plain.
WITH word AS (
    SELECT sentence_id, text FROM (
        SELECT sentence_id, lower(word) AS text FROM ccg_store.token
        UNION ALL SELECT sentence_id, lower(lemma) FROM ccg_store.token WHERE tag = 'NNS'
        UNION ALL SELECT sentence_id, part FROM ccg_store.token JOIN spelled USING (word)
    ) WHERE text IN (SELECT first_word FROM changed UNION SELECT last_word FROM changed)
), touched AS (
    SELECT a.sentence_id FROM word a JOIN word z USING (sentence_id)
    SEMI JOIN changed ON a.text = first_word AND z.text = last_word
)
SELECT first_sentence FROM ccg_store.document
WHERE document_id IN (SELECT document_id FROM ccg_store.sentence SEMI JOIN touched USING (sentence_id))
