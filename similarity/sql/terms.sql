-- A phrase is a term if it is common enough, and its parts go together far more than by chance.
-- Each use is of the longest term that fits.
CREATE OR REPLACE TEMP TABLE term_use AS
WITH counted AS MATERIALIZED (
    SELECT length, first, rest, count(*) AS n FROM phrase GROUP BY ALL
), associated AS (
    SELECT length, first, rest FROM counted
    JOIN (SELECT first, sum(n) AS n_first FROM counted GROUP BY ALL) USING (first)
    JOIN (SELECT rest, sum(n) AS n_rest FROM counted GROUP BY ALL) USING (rest)
    WHERE n >= $fewest_uses
      AND n * greatest((SELECT sum(n) FROM counted), 100000) >= $times_chance * n_first * n_rest
)
SELECT sentence_id, position, arg_max(first || ' ' || rest, length) AS term
FROM phrase SEMI JOIN associated USING (length, first, rest) GROUP BY ALL ORDER BY sentence_id
