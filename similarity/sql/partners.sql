-- Words that are each other's usual partner in a list of two, and sometimes its alternative.
WITH counted AS (
    SELECT a.word_id AS one, b.word_id AS other, count(*) AS n, count_if(is_choice) AS choices
    FROM coordinated c
    JOIN entry a ON a.word = c.one AND a.pos = c.pos JOIN entry b ON b.word = c.other AND b.pos = c.pos
    WHERE c.one <> c.other GROUP BY ALL
), both_ways AS (
    SELECT *, max(n) OVER (PARTITION BY one) AS most
    FROM (FROM counted UNION ALL SELECT other, one, n, choices FROM counted)
)
SELECT least(one, other), greatest(one, other) FROM both_ways
WHERE n >= 4 AND choices >= greatest(2, n / 8) AND n >= most / 2 GROUP BY ALL HAVING count(*) = 2
