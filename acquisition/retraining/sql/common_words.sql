SELECT word FROM ccg_store.token
GROUP BY word HAVING regexp_full_match(word, '\p{Ll}+')
ORDER BY count(*) DESC, word
