-- The documents of the wanted sentences: each sentence's text, and its first subject.
WITH document AS (
    SELECT document_id, title, first_sentence FROM ccg_store.document
    WHERE document_id IN (
        SELECT document_id FROM ccg_store.sentence SEMI JOIN wanted USING (sentence_id)
        WHERE sentence_id BETWEEN $first AND $last
    )
), sentence AS (
    SELECT sentence_id, document_id, text FROM ccg_store.sentence SEMI JOIN document USING (document_id)
), subject AS (
    SELECT sentence_id,
           arg_min(dependent || ' ' || dependent_tag, dependent_position) AS subject
    FROM ccg_store.relation SEMI JOIN sentence USING (sentence_id)
    WHERE relation = 'ncsubj' GROUP BY sentence_id
)
SELECT first_sentence, title, text, coalesce(subject, '')
FROM sentence JOIN document USING (document_id) LEFT JOIN subject USING (sentence_id)
ORDER BY sentence_id
