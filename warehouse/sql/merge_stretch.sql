CREATE OR REPLACE TEMP TABLE moved AS
SELECT sentence_id, sentence_id - first_sentence + new_first AS new_id, new_document
FROM (
    SELECT *, unnest(range(greatest(first_sentence, $1), least(first_sentence + sentences, $2 + 1))) AS sentence_id
    FROM arriving
)
