CREATE OR REPLACE TEMP TABLE entry AS
SELECT (row_number() OVER (ORDER BY pos, word) - 1)::INTEGER AS word_id, word, pos, frequency, lexeme
FROM (
    SELECT lexeme, round(sum(weight::DOUBLE)) AS frequency FROM with_hole GROUP BY lexeme
    HAVING sum(weight::DOUBLE) >= $fewest_uses - 0.001
) JOIN lexeme ON id = lexeme
QUALIFY row_number() OVER (PARTITION BY pos ORDER BY frequency DESC, word) <= $most_words
