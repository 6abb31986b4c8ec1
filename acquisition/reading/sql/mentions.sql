SELECT sentence_id, position, value, coalesce(type, ''), coalesce(confidence, 0),
       coalesce(entity_key, -1), coalesce(name, ''), sex, is_topic, nouns
FROM ccg_store.mention SEMI JOIN wanted USING (sentence_id)
WHERE sentence_id BETWEEN $first AND $last
ORDER BY sentence_id
