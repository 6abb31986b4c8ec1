-- The next parts that the pass $name has not done, up to about $most sentences, by their batch.
WITH part AS (
    SELECT first_sentence AS start, first_sentence + sentences AS stop, title,
           unnest(range(first_sentence, first_sentence + sentences, $part)) AS first,
           first_sentence NOT IN (FROM ccg_store.unnamed_document) AS has_names
    FROM ccg_store.document WHERE first_sentence + sentences > $last
), remaining AS (
    SELECT first, least($part, stop - first) AS size, title, first = start AS is_start, has_names
    FROM part
    WHERE first > $last
      AND first NOT IN (SELECT first_sentence FROM ccg_store.progress WHERE name = $name)
      AND ($after IS NULL
           OR first IN (SELECT first_sentence FROM ccg_store.progress WHERE name = $after))
    ORDER BY first LIMIT $most
), placed AS (
    SELECT sum(size) OVER (ORDER BY first) - size AS earlier, * FROM remaining
)
SELECT earlier // $batch, first, size, title, is_start, has_names
FROM placed WHERE earlier < $most ORDER BY first
