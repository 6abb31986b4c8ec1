-- The sentences that may speak of the subject of a seed in `seed`, which is in lower case: all
-- those of a document with that title, and those from where it is named to three sentences on.
-- Of those that hold the clue, a word of the seed's object, or else of those that lack it, a sample.
WITH about AS (
    SELECT sentence_id, clue
    FROM seed
    JOIN ccg_store.document d
      ON strip_accents(lower(regexp_replace(d.title, '\s*\([^()]*\)$', ''))) = strip_accents(subject)
    JOIN ccg_store.sentence USING (document_id)
), named AS (
    SELECT s.sentence_id + unnest([0, 1, 2, 3]) AS sentence_id, clue
    FROM (SELECT DISTINCT stem, unnest([last_word, last_lemma]) AS form, clue FROM seed)
    JOIN ccg_store.token t ON lower(t.lemma) = form
    JOIN ccg_store.sentence s USING (sentence_id)
    WHERE contains(lower(s.text), stem)
)
SELECT sentence_id
FROM (FROM about UNION ALL FROM named) JOIN ccg_store.sentence USING (sentence_id)
GROUP BY sentence_id
HAVING bool_or(contains(replace(strip_accents(lower(text)), ',', ''), clue)) = ?
ORDER BY hash(sentence_id) LIMIT ?
