-- Those that link it to another entity come first, with that one's name and which end it is.
WITH found AS MATERIALIZED (
    SELECT *, if(is_subject, object_key, subject_key) AS other_key FROM (
        SELECT *, coalesce(subject_key IN (FROM wanted_keys), false) AS is_subject
        FROM ccg_store.triple WHERE subject_key IN (FROM wanted_keys) OR object_key IN (FROM wanted_keys)
    )
    ORDER BY other_key IS NULL, confidence DESC, sentence_id, position LIMIT ?
), other AS (
    SELECT entity_key AS other_key, min(name) AS name FROM ccg_store.linked_mention
    WHERE entity_key IN (SELECT other_key FROM found EXCEPT FROM wanted_keys) AND type <> 'date' GROUP BY ALL
)
SELECT subject, predicate, coalesce(object, ''), array_to_string(qualifiers, '; '),
       concat_ws(', ', if(negated, 'negated', NULL), modality, 'says ' || speaker),
       name, if(passive, predicate, predicate_lemma), is_subject
FROM found LEFT JOIN other USING (other_key) ORDER BY sentence_id, position
