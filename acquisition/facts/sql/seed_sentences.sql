-- The sentences that may speak of the subject of a seed in `seed (subject, last_word, clue)`: all
-- those of a document with that title, and those from where it is named to three sentences on.
-- `has_object` is set where the sentence also holds the clue, a word of the seed's object.
CREATE OR REPLACE TEMP TABLE seed_sentence AS
WITH about AS (
    SELECT sentence_id, clue
    FROM seed
    JOIN ccg_store.document d
      ON strip_accents(lower(regexp_replace(d.title, '\s*\([^()]*\)$', ''))) = strip_accents(lower(subject))
    JOIN ccg_store.sentence USING (document_id)
), named AS (
    SELECT s.sentence_id + unnest([0, 1, 2, 3]) AS sentence_id, clue
    FROM seed
    JOIN ccg_store.token t ON t.word = last_word
    JOIN ccg_store.sentence s USING (sentence_id)
    WHERE contains(s.text, subject)
)
SELECT sentence_id, bool_or(contains(strip_accents(lower(text)), clue)) AS has_object
FROM (FROM about UNION ALL FROM named) JOIN ccg_store.sentence USING (sentence_id)
GROUP BY sentence_id
