UPDATE ccg_store.document d SET date = dated.date
FROM dated WHERE d.document_id = dated.document_id AND d.date IS DISTINCT FROM dated.date
RETURNING first_sentence
