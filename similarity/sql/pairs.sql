-- Pairs of content words in a relation. Prepositions are collapsed into the relation's name, the
-- subject of a passive counts as an object, and conjuncts are each other's contexts.
CREATE OR REPLACE TEMP MACRO part_of_speech(tag) AS
    CASE left(tag, 2) WHEN 'NN' THEN 'noun' WHEN 'VB' THEN 'verb' WHEN 'JJ' THEN 'adj'
                      WHEN 'RB' THEN 'adv' END;

CREATE OR REPLACE TEMP TABLE pair AS
WITH link AS (
    SELECT sentence_id, weight, head, head_position, head_tag,
           dependent, dependent_position, dependent_tag,
           CASE WHEN initial = 'obj' OR relation IN ('dobj', 'obj2') THEN 'object'
                WHEN relation LIKE '%subj' AND head_tag LIKE 'JJ%' THEN 'predicate'
                WHEN relation LIKE '%subj' THEN 'subject'
                WHEN subtype = 'poss' THEN 'possessor'
                WHEN relation IN ('xcomp', 'ccomp') THEN 'complement'
                WHEN relation = 'ta' OR (dependent_tag LIKE 'NN%' AND head_tag LIKE 'NN%'
                                         AND dependent_position > head_position) THEN 'apposition'
                WHEN relation IN ('xmod', 'cmod') THEN 'clause'
                ELSE 'modifier' END AS relation
    FROM ccg_store.relation
    WHERE relation NOT IN ('aux', 'det', 'conj', 'passive') AND subtype IS DISTINCT FROM 'prt'
    UNION ALL
    SELECT p.sentence_id, least(p.weight, o.weight), p.head, p.head_position, p.head_tag,
           o.dependent, o.dependent_position, o.dependent_tag,
           CASE WHEN o.head = 'by' AND p.head_tag = 'VBN' THEN 'subject' ELSE o.head END
    FROM ccg_store.relation p
    JOIN ccg_store.relation o ON o.sentence_id = p.sentence_id AND o.head_position = p.dependent_position
    WHERE p.dependent_tag IN ('IN', 'TO') AND o.head_tag IN ('IN', 'TO')
      AND o.relation IN ('dobj', 'xcomp')
    UNION ALL
    SELECT a.sentence_id, least(a.weight, b.weight), a.dependent, a.dependent_position,
           a.dependent_tag, b.dependent, b.dependent_position, b.dependent_tag, 'and'
    FROM ccg_store.relation a
    JOIN ccg_store.relation b USING (sentence_id, head_position)
    WHERE a.relation = 'conj' AND b.relation = 'conj'
      AND b.dependent_position - a.dependent_position BETWEEN 1 AND 30
)
SELECT coalesce(h.term, head) AS head, part_of_speech(head_tag) AS head_pos, relation,
       coalesce(d.term, dependent) AS dependent, part_of_speech(dependent_tag) AS dependent_pos,
       round(sum(weight::DOUBLE), 3) AS count, min(link.sentence_id) AS example
FROM link
LEFT JOIN whole_term h ON h.sentence_id = link.sentence_id AND h.position = head_position
LEFT JOIN whole_term d ON d.sentence_id = link.sentence_id AND d.position = dependent_position
WHERE head_pos IS NOT NULL AND dependent_pos IS NOT NULL
  AND h.term IS DISTINCT FROM '' AND d.term IS DISTINCT FROM ''
GROUP BY ALL;
