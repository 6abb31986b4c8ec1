SELECT sentence_id, head, label, dependent, weight, is_shortcut
FROM ccg_store.edge SEMI JOIN wanted USING (sentence_id)
WHERE sentence_id BETWEEN $first AND $last
ORDER BY sentence_id, is_shortcut, dependent, head, label
