-- The next unread parts of documents, up to about $most sentences, numbered by their batch.
WITH part AS (
    SELECT first_sentence AS start, first_sentence + sentences AS stop, title,
           unnest(range(first_sentence, first_sentence + sentences, $part)) AS first,
           first_sentence NOT IN (SELECT first_sentence FROM ccg_store.unnamed_document) AS has_names
    FROM ccg_store.document WHERE first_sentence + sentences > $after
), unread AS (
    SELECT first, least($part, stop - first) AS size, title, first = start AS is_start, has_names
    FROM part WHERE first > $after AND first NOT IN (SELECT first_sentence FROM ccg_store.reading)
    ORDER BY first LIMIT $most
), placed AS (
    SELECT sum(size) OVER (ORDER BY first) - size AS earlier, * FROM unread
)
SELECT earlier // $batch, first, size, title, is_start, has_names
FROM placed WHERE earlier < $most ORDER BY first
