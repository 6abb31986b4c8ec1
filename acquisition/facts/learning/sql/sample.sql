-- At most $most sentences: of `wanted`, or of all if $is_all. A short document comes whole.
-- Every sample takes the same first ones, so a sentence's chance is that of its likeliest sample.
WITH unit AS (
    SELECT DISTINCT if(sentences <= $short, first_sentence, sentence_id) AS first,
           if(sentences <= $short, sentences, 1) AS size, sentences <= $short AS is_short
    FROM ccg_store.sentence JOIN ccg_store.document USING (document_id)
    WHERE $is_all OR sentence_id IN (SELECT sentence_id FROM wanted)
), ranked AS (
    SELECT *, sum(size) OVER (ORDER BY hash(first), first) AS reached, sum(size) OVER () AS total FROM unit
)
SELECT unnest(range(first, first + size)), is_short, greatest(1, total / $most)
FROM ranked WHERE reached <= $most
