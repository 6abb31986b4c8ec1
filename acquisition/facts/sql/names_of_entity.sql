-- Every name under which facts may have the entities that are called $1.
WITH named AS (
    SELECT entity_id, value, name, if(is_topic, title, NULL) AS title
    FROM ccg_store.linked_mention JOIN ccg_store.document USING (document_id)
), wanted AS (
    SELECT entity_id FROM named
    WHERE strip_accents(lower($1)) IN (
        strip_accents(lower(value)), strip_accents(lower(name)), strip_accents(lower(title))
    )
)
SELECT DISTINCT unnest([coalesce(title, name), name]) FROM named SEMI JOIN wanted USING (entity_id)
