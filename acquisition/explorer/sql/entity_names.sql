SELECT first(name ORDER BY NOT is_topic, length(name) DESC, name), mode(type), count(*),
       list_sort(coalesce(list(DISTINCT value) FILTER (form = 'name'), [])),
       list_distinct(flatten(list(DISTINCT [name, if(is_topic, title, NULL)])))
FROM (FROM ccg_store.linked_mention SEMI JOIN wanted_keys USING (entity_key))
JOIN ccg_store.document USING (document_id)
