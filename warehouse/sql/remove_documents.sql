-- Removes the documents named in `outdated`, and the facts that only they supported.
CREATE OR REPLACE TEMP TABLE outdated_sentence AS
SELECT sentence_id FROM ccg_store.sentence SEMI JOIN outdated USING (document_id);

DELETE FROM ccg_store.relation WHERE sentence_id IN (FROM outdated_sentence);
DELETE FROM ccg_store.token WHERE sentence_id IN (FROM outdated_sentence);
DELETE FROM ccg_store.name WHERE sentence_id IN (FROM outdated_sentence);
DELETE FROM ccg_store.node WHERE sentence_id IN (FROM outdated_sentence);
DELETE FROM ccg_store.edge WHERE sentence_id IN (FROM outdated_sentence);
DELETE FROM ccg_store.mark WHERE sentence_id IN (FROM outdated_sentence);
DELETE FROM ccg_store.conjunct WHERE sentence_id IN (FROM outdated_sentence);
DELETE FROM ccg_store.mention WHERE sentence_id IN (FROM outdated_sentence);
DELETE FROM ccg_store.profile WHERE sentence_id IN (FROM outdated_sentence);
DELETE FROM ccg_store.form WHERE sentence_id IN (FROM outdated_sentence);
DELETE FROM ccg_store.match WHERE sentence_id IN (FROM outdated_sentence);
DELETE FROM ccg_store.triple WHERE sentence_id IN (FROM outdated_sentence);
DELETE FROM ccg_store.progress WHERE first_sentence IN (FROM outdated_sentence);
DELETE FROM ccg_store.unnamed_document WHERE first_sentence IN (FROM outdated_sentence);
DELETE FROM ccg_store.method WHERE first_sentence IN (FROM outdated_sentence);
DELETE FROM ccg_store.evidence WHERE sentence_id IN (FROM outdated_sentence);
DELETE FROM ccg_store.fact_constraint WHERE sentence_id IN (FROM outdated_sentence);
DELETE FROM ccg_store.fact
WHERE fact_id NOT IN (SELECT fact_id FROM ccg_store.evidence) AND is_right IS NOT true;
DELETE FROM ccg_store.sentence WHERE sentence_id IN (FROM outdated_sentence);
DELETE FROM ccg_store.document WHERE document_id IN (SELECT document_id FROM outdated);
UPDATE ccg_store.state SET revision = revision + 1;
