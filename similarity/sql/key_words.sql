SELECT lemma, CASE left(tag, 2) WHEN 'NN' THEN 'noun' WHEN 'VB' THEN 'verb' ELSE 'adj' END, count(*)
FROM ccg_store.token
WHERE left(tag, 2) IN ('NN', 'VB', 'JJ') AND ($with_names OR NOT starts_with(tag, 'NNP'))
GROUP BY ALL
HAVING count(*) >= $fewest_uses AND regexp_full_match(lemma, '\pL[\pL\d-]+')
