-- Format version 4: open triples.

-- The keys are those of `mention`. `position` counts a sentence's triples.
CREATE TABLE ccg_store.triple (
    sentence_id BIGINT, position INTEGER, subject VARCHAR, predicate VARCHAR, object VARCHAR,
    qualifiers VARCHAR[], negated BOOLEAN, modality VARCHAR, speaker VARCHAR, confidence DOUBLE,
    subject_lemma VARCHAR, predicate_lemma VARCHAR, object_lemma VARCHAR, subject_key BIGINT,
    object_key BIGINT, passive BOOLEAN, agent VARCHAR, patient VARCHAR
);

CREATE VIEW ccg_store.linked_triple AS
SELECT document_id, sentence_id, t.position, subject, predicate, object, qualifiers, negated,
       modality, speaker, confidence, agent, patient, passive, subject_lemma, predicate_lemma,
       object_lemma, coalesce(a.entity_id, subject_key) AS subject_entity,
       coalesce(b.entity_id, object_key) AS object_entity, s.text AS sentence
FROM ccg_store.triple t
JOIN ccg_store.sentence s USING (sentence_id)
LEFT JOIN ccg_store.link a ON a.entity_key = subject_key
LEFT JOIN ccg_store.link b ON b.entity_key = object_key;

-- A user may already have a table or view of this name, and keeps it.
CREATE VIEW IF NOT EXISTS triples AS SELECT * EXCLUDE (position) FROM ccg_store.linked_triple;
