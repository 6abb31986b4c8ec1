SELECT first(name ORDER BY NOT is_topic, length(name) DESC, name), mode(type), count(*),
       list_sort(coalesce(list(DISTINCT value) FILTER (form = 'name'), [])),
       list(DISTINCT if(is_topic, coalesce(title, name), name))
FROM (FROM ccg_store.mention SEMI JOIN wanted_keys USING (entity_key))
JOIN ccg_store.sentence USING (sentence_id) JOIN ccg_store.document USING (document_id)
