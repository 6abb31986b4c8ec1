-- Pairs of content words in a relation. Prepositions are collapsed into the relation's name, the
-- subject of a passive counts as an object, and conjuncts are each other's contexts.
CREATE OR REPLACE TEMP TABLE worded AS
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
    FROM stretch
    WHERE relation <> 'conj' AND subtype <> 'prt' AND part_of_speech(head_tag) IS NOT NULL
      AND part_of_speech(dependent_tag) IS NOT NULL
    UNION ALL
    SELECT p.sentence_id, least(p.weight, o.weight), p.head, p.head_position, p.head_tag,
           o.dependent, o.dependent_position, o.dependent_tag,
           CASE WHEN o.head = 'by' AND p.head_tag = 'VBN' THEN 'subject' ELSE o.head END
    FROM stretch p
    JOIN stretch o ON o.sentence_id = p.sentence_id AND o.head_position = p.dependent_position
    WHERE p.dependent_tag IN ('IN', 'TO') AND o.head_tag IN ('IN', 'TO')
      AND o.relation IN ('dobj', 'xcomp')
    UNION ALL
    SELECT a.sentence_id, least(a.weight, b.weight), a.dependent, a.dependent_position,
           a.dependent_tag, b.dependent, b.dependent_position, b.dependent_tag, 'and'
    FROM stretch a
    JOIN stretch b USING (sentence_id, head_position)
    WHERE a.relation = 'conj' AND b.relation = 'conj'
      AND b.dependent_position - a.dependent_position BETWEEN 1 AND 30
), bounds AS (
    SELECT min(sentence_id) AS first, max(sentence_id) AS last FROM stretch
), own_term AS MATERIALIZED (
    SELECT term_use.* FROM term_use, bounds WHERE sentence_id BETWEEN first AND last
), ranked AS (
    -- A good example is short and whole, stands alone, has no clutter, and was easy to parse. Its
    -- faults go in the high bits, so that the least number is the best sentence's.
    SELECT sentence_id, sentence_id + (least(
        abs(length(text) - 75) / 10 + 8 * (length(text) < 30)::INT + 20 * (NOT spanning)::INT
        + 10 * (NOT regexp_matches(text, '^\p{Lu}.*[a-z][.!?]$'))::INT
        + 4 * regexp_matches(text, '[()\[\]";:_\d“”\n]')::INT
        + 3 * regexp_matches(text, '^(This|These|That|Those|It|He|She|They|However|But|And)\b')::INT
        - if(isfinite(score), score, 0), 1000)::BIGINT << 40) AS example
    FROM ccg_store.sentence, bounds WHERE sentence_id BETWEEN first AND last
)
SELECT coalesce(h.term, head) AS head, part_of_speech(head_tag) AS head_pos, relation,
       coalesce(d.term, dependent) AS dependent, part_of_speech(dependent_tag) AS dependent_pos,
       -- A term's own modifiers are not its contexts.
       if(head_position - dependent_position BETWEEN 1 AND len(string_split(ht.term, ' ')) - 1, NULL, ht.term) AS head_term,
       dt.term AS dependent_term, weight, example
FROM link
JOIN ranked USING (sentence_id)
LEFT JOIN whole_word h ON h.sentence_id = link.sentence_id AND h.position = head_position
LEFT JOIN whole_word d ON d.sentence_id = link.sentence_id AND d.position = dependent_position
LEFT JOIN own_term ht ON ht.sentence_id = link.sentence_id AND ht.position = head_position
LEFT JOIN own_term dt ON dt.sentence_id = link.sentence_id AND dt.position = dependent_position
WHERE head_pos IS NOT NULL AND dependent_pos IS NOT NULL
  AND h.term IS DISTINCT FROM '' AND d.term IS DISTINCT FROM '';

INSERT INTO lexeme
SELECT (SELECT count(*) FROM lexeme) + row_number() OVER (), * FROM (
    SELECT head, head_pos FROM worded UNION SELECT dependent, dependent_pos FROM worded
    UNION SELECT head_term, 'noun' FROM worded WHERE head_term IS NOT NULL
    UNION SELECT dependent_term, 'noun' FROM worded WHERE dependent_term IS NOT NULL
    EXCEPT SELECT word, pos FROM lexeme
);
INSERT INTO role
SELECT (SELECT count(*) FROM role) + row_number() OVER (), * FROM (
    SELECT DISTINCT relation FROM worded EXCEPT SELECT relation FROM role
);
INSERT INTO pair
SELECT h.id, role.id, d.id, ht.id, dt.id, weight, example
FROM worded
JOIN role USING (relation)
JOIN lexeme h ON h.word = head AND h.pos = head_pos
JOIN lexeme d ON d.word = dependent AND d.pos = dependent_pos
LEFT JOIN (FROM lexeme WHERE pos = 'noun' AND contains(word, ' ')) ht ON ht.word = head_term
LEFT JOIN (FROM lexeme WHERE pos = 'noun' AND contains(word, ' ')) dt ON dt.word = dependent_term;
