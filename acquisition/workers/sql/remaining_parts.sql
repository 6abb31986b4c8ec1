-- The next parts that lack a stage of $needed, up to about $most sentences, by their batch.
WITH part AS (
    SELECT first_sentence AS document, first_sentence + sentences AS stop, revision, title,
           document_id, sentences > $part AS is_long,
           unnest(range(first_sentence, first_sentence + sentences, $part)) AS first,
           first_sentence NOT IN (FROM ccg_store.unnamed_document) AS has_names, date
    FROM ccg_store.document WHERE first_sentence + sentences > $last
), done AS (
    SELECT first_sentence AS first, list(name) AS names FROM ccg_store.progress
    WHERE first_sentence > $last GROUP BY first_sentence
), remaining AS (
    SELECT first, least($part, stop - first) AS size, document, revision, title,
           document_id, is_long, has_names, date,
           list_filter($stages, lambda s: NOT list_contains(coalesce(names, []), s)) AS stages
    FROM part LEFT JOIN done USING (first)
    WHERE first > $last AND list_has_any(stages, $needed)
      AND ($after::VARCHAR IS NULL OR list_contains(names, $after))
    ORDER BY first LIMIT $most
), placed AS (
    SELECT sum(size) OVER (ORDER BY first) - size AS earlier, * FROM remaining
)
SELECT earlier // $batch, * EXCLUDE (earlier) FROM placed WHERE earlier < $most ORDER BY first
