-- The patterns of `known`, and any other that is the evidence of a fact of the relations $1.
INSERT INTO ccg_store.pattern
WITH used AS (
    SELECT relation, pattern, avg(e.confidence) AS confidence, count(*) AS matches
    FROM ccg_store.evidence e JOIN ccg_store.settled_fact USING (fact_id)
    WHERE list_contains($1, relation) GROUP BY relation, pattern
)
SELECT relation, pattern, coalesce(support, 0), round(coalesce(confidence, "precision"), 3),
       coalesce(matches, 0), coalesce(round, 1)
FROM known FULL JOIN used USING (relation, pattern)
