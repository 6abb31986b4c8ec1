-- The patterns of `known`, and any other that is the evidence of a fact of the relation.
INSERT INTO ccg_store.pattern
WITH used AS (
    SELECT pattern, avg(e.confidence) AS confidence, count(*) AS matches
    FROM ccg_store.evidence e JOIN ccg_store.fact USING (fact_id) WHERE relation = $1 GROUP BY pattern
)
SELECT $1, pattern, coalesce(support, 0), round(coalesce(confidence, "precision"), 3),
       coalesce(matches, 0), coalesce(round, 1)
FROM (FROM known AS k (pattern, support, "precision", round)) FULL JOIN used USING (pattern)
