-- The sentences in which a pattern of `anchor (pattern, lemma)` may match: those that hold all its
-- lemmas. With $among_seeds, only seed sentences count, and at most $sample for each pattern.
WITH present AS (
    SELECT DISTINCT sentence_id, lemma FROM (
        SELECT sentence_id,
               CASE WHEN word IN ('b.', '*', 'birth') THEN 'bear'
                    WHEN word IN ('d.', '†', 'death') THEN 'die'
                    WHEN word = 'marriage' THEN 'marry' WHEN word = 'invention' THEN 'invent'
                    ELSE lower(lemma) END AS lemma
        FROM ccg_store.token
        UNION ALL
        SELECT sentence_id, unnest([$date_range, 'bear', 'die']) FROM ccg_store.sentence
        WHERE contains(text, '(') AND (
            position < 2 OR regexp_matches(text, '\([^(]*(\d{3}|BC|AD|\?)[^()]{0,60}([-–—−‒]| to )')
        )
    ) SEMI JOIN anchor USING (lemma)
    WHERE NOT $among_seeds OR sentence_id IN (SELECT sentence_id FROM seed_sentence)
), matched AS (
    SELECT sentence_id, pattern FROM present JOIN anchor USING (lemma)
    GROUP BY sentence_id, pattern HAVING count(*) = any_value(lemmas)
    UNION ALL
    SELECT sentence_id, -1 FROM ccg_store.sentence
    WHERE $everywhere AND (NOT $among_seeds OR sentence_id IN (SELECT sentence_id FROM seed_sentence))
), suitable AS (
    SELECT sentence_id, pattern FROM matched JOIN ccg_store.sentence USING (sentence_id)
    WHERE NOT $needs_number OR regexp_matches(text, '\d{3}|B\.?C|A\.?D|CE')
    QUALIFY NOT $among_seeds
        OR row_number() OVER (PARTITION BY pattern ORDER BY hash(sentence_id)) <= $sample
)
SELECT DISTINCT sentence_id FROM suitable ORDER BY sentence_id
