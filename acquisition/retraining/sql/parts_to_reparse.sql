-- The next parts of the documents that another model or method parsed. They are the parts that
-- reading takes, so that one is never left half read.
WITH part AS (
    SELECT unnest(range(first_sentence, first_sentence + sentences, $part)) AS first,
           first_sentence + sentences AS stop
    FROM ccg_store.document LEFT JOIN ccg_store.method USING (first_sentence)
    WHERE (model IS DISTINCT FROM $model OR coalesce(method, '') <> $method)
      AND first_sentence + sentences > $last
)
SELECT first, least($part, stop - first) FROM part WHERE first > $last ORDER BY first LIMIT $part
