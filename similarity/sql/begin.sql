-- What the stretches of sentences add to. Numbers take far less room than words.
CREATE OR REPLACE TEMP MACRO part_of_speech(tag) AS
    CASE left(tag, 2) WHEN 'NN' THEN 'noun' WHEN 'VB' THEN 'verb' WHEN 'JJ' THEN 'adj'
                      WHEN 'RB' THEN 'adv' END;
CREATE OR REPLACE TEMP TABLE lexeme (id INTEGER, word VARCHAR, pos VARCHAR);
CREATE OR REPLACE TEMP TABLE role (id INTEGER, relation VARCHAR);
-- A term is a word of its own, but only its head is a context of other words.
CREATE OR REPLACE TEMP TABLE pair (
    head INTEGER, role INTEGER, dependent INTEGER, head_term INTEGER, dependent_term INTEGER,
    weight FLOAT, example BIGINT
);
CREATE OR REPLACE TEMP TABLE coordinated (one VARCHAR, other VARCHAR, pos VARCHAR, is_choice BOOLEAN);
CREATE OR REPLACE TEMP TABLE instance (word VARCHAR, kind VARCHAR, worth INTEGER);
