DELETE FROM ccg_store.word;
DELETE FROM ccg_store.context;
DELETE FROM ccg_store.cooccurrence;
DELETE FROM ccg_store.neighbour;
DELETE FROM ccg_store.vector;
DELETE FROM ccg_store.opposite;
DELETE FROM ccg_store.kind;
DELETE FROM ccg_store.sense;

DROP TABLE stretch;
DROP TABLE worded;
DROP TABLE whole_word;
DROP TABLE term_use;

-- Each pair gives each of its words a context: the pair with a hole where that word stood.
-- "object: cake" is a context of "eat", and "object of: eat" is one of "cake".
CREATE OR REPLACE TEMP TABLE side AS
SELECT 2 * id AS id, relation FROM role
UNION ALL
SELECT 2 * id + 1,
       CASE WHEN relation IN ('object', 'predicate', 'subject', 'possessor', 'complement', 'clause',
                              'modifier') THEN relation || ' of' ELSE '… ' || relation END
FROM role WHERE relation NOT IN ('and', 'apposition');

CREATE OR REPLACE TEMP VIEW with_hole AS
WITH turned AS NOT MATERIALIZED (
    SELECT *, 2 * role + (role NOT IN (SELECT id FROM role WHERE relation IN ('and', 'apposition')))::INT AS back
    FROM pair
)
SELECT head AS lexeme, 2 * role AS side, dependent AS collocate, weight, example FROM pair
UNION ALL SELECT head_term, 2 * role, dependent, weight, example FROM pair WHERE head_term IS NOT NULL
UNION ALL SELECT dependent, back, head, weight, example FROM turned
UNION ALL SELECT dependent_term, back, head, weight, example FROM turned WHERE dependent_term IS NOT NULL;

-- A collocate is one whatever its part of speech.
CREATE OR REPLACE TEMP TABLE spelling AS
SELECT id AS collocate, word, dense_rank() OVER (ORDER BY word)::INTEGER AS spelling FROM lexeme;
