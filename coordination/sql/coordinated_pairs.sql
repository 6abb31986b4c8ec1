-- Neighbouring conjuncts only, so that a long list counts no more than its length.
WITH listed AS (
    SELECT
        lower(dependent) AS one,
        lower(lead(dependent) OVER (
            PARTITION BY sentence_id, head_position ORDER BY dependent_position
        )) AS other
    FROM relations
    WHERE relation = 'conj' AND sentence_id NOT IN (
        SELECT sentence_id FROM sentences JOIN documents USING (document_id)
        WHERE list_contains($left_out, parse_filename(source))
    )
)
SELECT least(one, other), greatest(one, other), count(*) AS times
FROM listed
WHERE one <> other AND regexp_matches(one || other, '^\pL+$')
GROUP BY ALL
HAVING times >= $fewest
ORDER BY ALL
