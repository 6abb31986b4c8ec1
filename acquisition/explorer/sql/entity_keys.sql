-- The keys of the entity that is most often mentioned by a name, or that has it as its title.
WITH titled AS (
    SELECT unnest(range(first_sentence, first_sentence + sentences)) AS sentence_id
    FROM ccg_store.document WHERE title = $1
), named AS (
    SELECT entity_key FROM ccg_store.linked_mention WHERE name = $1 OR (value = $1 AND form = 'name')
    UNION ALL
    SELECT entity_key FROM ccg_store.mention SEMI JOIN titled USING (sentence_id) WHERE is_topic
), chosen AS (
    SELECT coalesce(entity_id, entity_key) AS id FROM named LEFT JOIN ccg_store.link USING (entity_key)
    WHERE entity_key IS NOT NULL GROUP BY id ORDER BY count(*) DESC, id LIMIT 1
)
FROM chosen UNION SELECT entity_key FROM ccg_store.link JOIN chosen ON entity_id = id
