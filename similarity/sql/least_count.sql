-- The least count that a cell needs, if a part of speech is to have no more than $most of them.
SELECT coalesce(max(count) FILTER (so_far > $most) + 0.001, 0) FROM (
    SELECT count, sum(count(*)) OVER (ORDER BY count DESC) AS so_far
    FROM counted WHERE word_id BETWEEN $first AND $last GROUP BY count
)
