-- The documents that begin at the sentences in `unread` are to be read again.
CREATE OR REPLACE TEMP TABLE unread_sentence AS
SELECT unnest(range(first_sentence, first_sentence + sentences)) AS sentence_id
FROM ccg_store.document SEMI JOIN unread USING (first_sentence);

DELETE FROM ccg_store.progress WHERE first_sentence IN (FROM unread_sentence);
UPDATE ccg_store.document SET revision = revision - 1 WHERE first_sentence IN (FROM unread);
UPDATE ccg_store.linked SET revision = -1 WHERE EXISTS (FROM unread_sentence);
UPDATE ccg_store.build SET revision = -1 WHERE kind = 'facts' AND EXISTS (FROM unread_sentence);
