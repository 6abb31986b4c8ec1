-- Every context of either of two words, with its count and discounted weight for each.
SELECT relation, collocate,
       coalesce(sum(count) FILTER (word_id = $one), 0), coalesce(sum(count) FILTER (word_id = $other), 0),
       coalesce(sum(strength) FILTER (word_id = $one), 0),
       coalesce(sum(strength) FILTER (word_id = $other), 0)
FROM (
    SELECT *, weight * if($is_discounted, 1, ln(count + 1)) AS strength
    FROM ccg_store.cooccurrence WHERE word_id IN ($one, $other)
) JOIN ccg_store.context USING (context_id)
WHERE relation IS NOT NULL
GROUP BY ALL ORDER BY ALL
